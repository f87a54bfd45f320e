// Package grammar declares the keys of a scenario file, once, for the parser,
// its messages and the JSON Schema.
package grammar

import (
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/internal/tree"
)

// A form says what may stand in one place of a file. Each way of writing it is
// allowed if its field is set. Forms refer to each other by name.
type form struct {
	what    string // for messages: "a station"
	example string

	scalar   bool
	words    []string // the usual scalars, for editors; a parameter may stand for one
	items    string   // a list of these; one alone may be written without the list
	values   string   // a mapping from names of the user's choice to these
	keys     []key    // a mapping with these keys, and those of one variant
	variants []variant
	// tag is the key whose value names the variant. Without one, the variant is
	// that whose own name is among the keys.
	tag      string
	tabled   bool // may also be a table, as the form "varying" may
	optional bool // may be left empty
}

type key struct {
	name, form, doc string
}

type variant struct {
	name, doc string
	keys      []key
}

// required marks the form of a key that must be given.
const required = "!"

func (k key) required() bool   { return strings.HasSuffix(k.form, required) }
func (k key) formName() string { return strings.TrimSuffix(k.form, required) }

func keyNames(keys []key) []string {
	names := make([]string, len(keys))
	for i, k := range keys {
		names[i] = k.name
	}
	return names
}

func (f *form) variantNames() []string {
	names := make([]string, len(f.variants))
	for i, v := range f.variants {
		names[i] = v.name
	}
	return names
}

// Check returns the first place where a file has an unknown or a missing key, or
// a value of the wrong shape. Word gives the word that a scalar stands for.
func Check(root *tree.Node, word func(*tree.Node) string) *tree.Error {
	return checker{forms(), word}.check(root, "the file", "scenario")
}

// CheckKey is [Check] for one key of the top level, ahead of the others.
func CheckKey(root *tree.Node, name string) *tree.Error {
	c := checker{forms(), (*tree.Node).String}
	for _, k := range c.forms["scenario"].keys {
		if n := root.Get(name); k.name == name && n != nil {
			return c.check(n, name, k.formName())
		}
	}
	return nil
}

type checker struct {
	forms map[string]*form
	word  func(*tree.Node) string
}

func (c checker) check(n *tree.Node, place, name string) *tree.Error {
	f := c.forms[name]
	switch {
	case n.Kind == tree.Scalar && f.scalar:
		return nil
	case n.Kind == tree.Empty && f.optional:
		return nil
	case n.Kind == tree.Empty:
		return n.Errorf("%s has no value; give %s", place, f.describe())
	case f.tabled && n.Get("table") != nil:
		return c.check(n, place, "varying")
	case n.Kind == tree.Mapping && f.values != "":
		for _, p := range n.Pairs {
			if err := missingSpace(p); err != nil {
				return err
			}
			if err := c.check(p.Value, p.Key.Text, f.values); err != nil {
				return err
			}
		}
		return nil
	case n.Kind == tree.Mapping && (f.keys != nil || f.variants != nil):
		return c.mapping(n, f)
	case f.items != "":
		for _, item := range n.Elements() {
			if err := c.check(item, "an item of "+place, f.items); err != nil {
				return err
			}
		}
		return nil
	}
	if n.Kind == tree.Mapping && len(n.Pairs) > 0 && strings.Contains(n.Pairs[0].Key.Text, "?") {
		return n.Errorf("%s", tree.QuoteHint)
	}
	return n.Errorf("%s must be %s, not %s", place, f.describe(), describe(n))
}

func (f *form) describe() string {
	if f.example == "" {
		return f.what
	}
	return f.what + ", such as " + f.example
}

func describe(n *tree.Node) string {
	switch text := n.String(); {
	case n.Kind == tree.List:
		return "a list"
	case n.Kind == tree.Mapping:
		return "a mapping"
	case strings.Contains(text, ":") && !strings.Contains(text, ": "):
		return "text; put a space after each colon"
	case len(text) > 40:
		return "text"
	default:
		return `"` + text + `"`
	}
}

func missingSpace(p tree.Pair) *tree.Error {
	if p.Value.Kind == tree.Empty && strings.ContainsAny(p.Key.Text, ":=") {
		return p.Key.Errorf("YAML reads %q as one word; write a key, a colon, a space and the value", p.Key.Text)
	}
	return nil
}

func (c checker) mapping(n *tree.Node, f *form) *tree.Error {
	v, variantErr := c.variant(n, f)
	if variantErr != nil && n.Get(f.tag).Is(tree.Scalar) {
		return variantErr // the other keys cannot be judged without it
	}
	keys := f.keys
	if v != nil {
		keys = slices.Concat(v.keys, keys)
	}
	for _, p := range n.Pairs {
		if err := missingSpace(p); err != nil {
			return err
		}
		i := slices.IndexFunc(keys, func(k key) bool { return k.name == p.Key.Text })
		switch {
		case i >= 0:
			if err := c.check(p.Value, p.Key.Text, keys[i].formName()); err != nil {
				return err
			}
		case variantErr == nil || f.owner(p.Key.Text) == nil:
			return f.unknown(p.Key, v, keys)
		}
	}
	if variantErr != nil {
		return variantErr
	}
	for _, k := range keys {
		if k.required() && n.Get(k.name) == nil {
			return n.Errorf("%s needs the key %q: %s", f.name(v), k.name, k.doc)
		}
	}
	return nil
}

// variant returns the variant that n is, which is nil if it need not be any.
func (c checker) variant(n *tree.Node, f *form) (*variant, *tree.Error) {
	if f.variants == nil {
		return nil, nil
	}
	if f.tag != "" {
		tag := n.Get(f.tag)
		if !tag.Is(tree.Scalar) {
			if i := slices.Index(keyNames(f.keys), f.tag); f.keys[i].required() {
				return nil, n.Errorf("%s needs the key %q: one of %s", f.what, f.tag, strings.Join(f.variantNames(), ", "))
			}
			return nil, nil
		}
		word := c.word(tag)
		if i := slices.Index(f.variantNames(), word); i >= 0 {
			return &f.variants[i], nil
		}
		return nil, tag.Errorf("there is no %s %q; %s", f.tag, word, suggest.Hint(word, f.variantNames()))
	}
	var found *variant
	for i, v := range f.variants {
		switch p := n.Pair(v.name); {
		case p.Key == nil:
		case found == nil:
			found = &f.variants[i]
		case !slices.Contains(keyNames(found.keys), v.name):
			return nil, p.Key.Errorf("%s cannot be both %s and %s; start the second with a dash of its own", f.what, found.name, v.name)
		}
	}
	if found == nil {
		return nil, n.Errorf("%s needs one of the keys %s", f.what, strings.Join(f.variantNames(), ", "))
	}
	return found, nil
}

// owner returns the first variant that has a key, or nil.
func (f *form) owner(name string) *variant {
	for i, v := range f.variants {
		if slices.Contains(keyNames(v.keys), name) {
			return &f.variants[i]
		}
	}
	return nil
}

func (f *form) name(v *variant) string {
	if v == nil {
		return f.what
	}
	return f.what + " (" + v.name + ")"
}

func (f *form) unknown(name *tree.Node, v *variant, keys []key) *tree.Error {
	choices := keyNames(keys)
	if owner := f.owner(name.Text); owner != nil && v == nil {
		return name.Errorf("%q is a key of %s only with %s: %s; add that", name.Text, f.what, f.tag, owner.name)
	}
	if v == nil && f.tag == "" {
		choices = append(choices, f.variantNames()...)
	}
	return name.Errorf("unknown key %q in %s; %s", name.Text, f.name(v), suggest.Hint(name.Text, choices))
}
