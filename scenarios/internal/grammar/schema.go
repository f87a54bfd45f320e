package grammar

import (
	"encoding/json"
	"slices"
)

// A schema is the part of JSON Schema, draft 7, that the forms need.
type schema struct {
	Dialect     string             `json:"$schema,omitempty"`
	Title       string             `json:"title,omitempty"`
	Description string             `json:"description,omitempty"`
	Ref         string             `json:"$ref,omitempty"`
	Type        []string           `json:"type,omitempty"`
	Enum        []string           `json:"enum,omitempty"`
	Properties  map[string]*schema `json:"properties,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Others      json.Marshaler     `json:"additionalProperties,omitempty"`
	Items       *schema            `json:"items,omitempty"`
	AllOf       []*schema          `json:"allOf,omitempty"`
	AnyOf       []*schema          `json:"anyOf,omitempty"`
	Not         *schema            `json:"not,omitempty"`
	Definitions map[string]*schema `json:"definitions,omitempty"`
}

// A reference is the schema of the form of that name.
type reference string

func (r reference) MarshalJSON() ([]byte, error) { return json.Marshal(refer(string(r))) }

func refer(name string) *schema { return &schema{Ref: "#/definitions/" + name} }

// Schema returns the JSON Schema of a scenario file. It allows what [Check] does.
func Schema() []byte {
	root := forms()["scenario"].schema()
	root.Dialect, root.Title = "http://json-schema.org/draft-07/schema#", "Lindley scenario"
	root.AnyOf = []*schema{{Required: []string{"classes"}}, {Required: []string{"model"}}}
	root.Definitions = map[string]*schema{}
	for name, f := range forms() {
		if name != "scenario" {
			root.Definitions[name] = f.schema()
		}
	}
	text, _ := json.MarshalIndent(root, "", "  ") // plain data cannot fail
	return append(text, '\n')
}

func (f *form) schema() *schema {
	var ways []*schema
	if f.words != nil {
		ways = append(ways, &schema{Enum: f.words}) // for completion; a parameter may stand for one
	}
	if f.scalar {
		ways = append(ways, &schema{Type: []string{"string", "number", "boolean"}})
	}
	if f.optional {
		ways = append(ways, &schema{Type: []string{"null"}})
	}
	if f.tabled {
		ways = append(ways, refer("varying"))
	}
	if f.items != "" {
		ways = append(ways, &schema{Type: []string{"array"}, Items: refer(f.items)}, refer(f.items))
	}
	if f.values != "" {
		ways = append(ways, &schema{Type: []string{"object"}, Others: reference(f.values)})
	}
	tagged := slices.ContainsFunc(f.keys, func(k key) bool { return k.name == f.tag && k.required() })
	if f.keys != nil && !tagged {
		plain := object(f.keys)
		delete(plain.Properties, f.tag)
		ways = append(ways, plain)
	}
	for _, v := range f.variants {
		s := object(slices.Concat(v.keys, f.keys))
		if s.Description = v.doc; f.tag != "" {
			s.Properties[f.tag] = &schema{Description: v.doc, AnyOf: []*schema{{Enum: []string{v.name}}, f.otherWord()}}
			s.Required = slices.Compact(slices.Sorted(slices.Values(append(s.Required, f.tag))))
		}
		ways = append(ways, s)
	}
	s := &schema{AnyOf: ways}
	if len(ways) == 1 {
		s = ways[0]
	}
	s.Description = f.what
	return s
}

// otherWord is the schema of a parameter that stands for the name of a variant.
func (f *form) otherWord() *schema {
	return &schema{Type: []string{"string"}, Not: &schema{Enum: f.variantNames()}}
}

func object(keys []key) *schema {
	s := &schema{Type: []string{"object"}, Properties: map[string]*schema{}, Others: json.RawMessage("false")}
	for _, k := range keys {
		// Draft 7 ignores whatever stands beside a $ref.
		s.Properties[k.name] = &schema{Description: k.doc, AllOf: []*schema{refer(k.formName())}}
		if k.required() {
			s.Required = append(s.Required, k.name)
		}
	}
	return s
}
