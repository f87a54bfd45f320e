package solve

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/lindley-sim/lindley/sim/network"
)

// A feature is something in a model that a method must accept by name, or else
// be left out. So whatever the engine learns to do, no method is applied to it
// until someone has thought about it.
//
// The key is one of the constants below, or "Type" for a kind of step, or
// "Type.Field" for a field that is set, or "Type.Field formula" for one that
// changes as the model runs, or "discipline NAME".
type feature struct {
	key     string
	problem string // a clause for the user
}

// Features that the analysis itself finds.
const (
	lossy    = "lossy"    // jobs can be turned away
	pooled   = "pooled"   // jobs can wait for a pool that is not just like a station
	traced   = "traced"   // jobs come from a trace
	unsolved = "unsolved" // the mean visits and times could not be worked out
	endless  = "infinite mean"
)

// Features of the model that several methods accept.
const (
	forked = "Fork"
	paced  = "Station.Speed formula"
)

// understood lists the fields of a type that the analysis takes into account.
func understood(typeName string) (fields []string, ok bool) {
	list, ok := map[string]string{
		"Model":     "Stations Pools Classes",
		"Station":   "Name Servers Speed Capacity Discipline Service",
		"Rule":      "Name Quantum Levels Slices Residual Pause Window",
		"Pool":      "Name Size Admission",
		"Class":     "Name Terminals Arrivals Priority Urgency Deadline Weight Steps",
		"Terminals": "Count Think Traced",
		"Arrivals":  "Rate Every First",
		"Draw":      "Dist Scale Family Params",
		"Use":       "Station Service",
		"Delay":     "Time",
		"Hold":      "Pool Units Steps",
		"Repeat":    "Count Steps",
		"Choose":    "Branches",
		"Branch":    "P Steps",
		"Become":    "Class",
		"Walk":      "Start Nodes",
		"Node":      "Name Steps Routes",
		"Route":     "To P",
		"Fork":      "Branches Copies",
		"Pick":      "Among Rule",
	}[typeName]
	return strings.Fields(list), ok
}

// traitFormulas adds to some features those that only change who goes first.
func traitFormulas(more ...string) []string {
	return append(more, "Class.Priority formula", "Class.Urgency formula", "Class.Deadline formula", "Class.Weight formula")
}

// only returns the first feature of the model that is not among those given.
func (s *system) only(accepted ...string) error {
	for _, f := range s.features {
		if !slices.Contains(accepted, f.key) {
			return errors.New(f.problem)
		}
	}
	return nil
}

func (s *system) has(key string) bool {
	return slices.ContainsFunc(s.features, func(f feature) bool { return f.key == key })
}

func (s *system) note(key, format string, args ...any) {
	if !s.has(key) {
		s.features = append(s.features, feature{key, fmt.Sprintf(format, args...)})
	}
}

// A surveyor goes through a model by reflection, looking for features.
type surveyor struct {
	*system
	plain map[reflect.Type][]bool // which fields are understood; nil if the type is not
}

func (s *system) survey() {
	surveyor{s, map[reflect.Type][]bool{}}.value(reflect.ValueOf(s.model), "the model", "")
	for i := range s.model.Classes {
		if c := &s.model.Classes[i]; c.Traced() {
			s.note(traced, "class %q takes its jobs from a trace", c.Name)
		}
	}
}

// value surveys v, which is the field with that key in the part called where.
func (s surveyor) value(v reflect.Value, where, key string) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		if !v.IsNil() {
			s.value(v.Elem(), where, key)
		}
	case reflect.Slice:
		for i := range v.Len() {
			s.value(v.Index(i), where, key)
		}
	case reflect.Struct:
		if n, ok := reflect.TypeAssert[network.Number](v); ok {
			s.number(n, where, key)
		} else {
			s.fields(v, where, key)
		}
	default:
	}
}

func (s surveyor) number(n network.Number, where, key string) {
	if math.IsNaN(n.Or(0)) {
		s.varies(where, key)
	}
}

func (s surveyor) varies(where, key string) {
	_, field, _ := strings.Cut(key, ".")
	what := map[string]string{"P": "routing", "Time": "delay", "Count": "repeat", "Every": "gap", "Units": "number of units", "Servers": "number of servers"}[field]
	if what == "" {
		what = words(field)
	}
	s.note(key+" formula", "%s has a %s that depends on the job, the time or the state", where, what)
}

func (s surveyor) fields(v reflect.Value, where, key string) {
	t := v.Type()
	plain := s.plainFields(t)
	if plain == nil || t.Name() == forked || t.Name() == "Pick" {
		s.note(t.Name(), "%s takes the step %s", where, words(t.Name()))
	}
	if plain == nil {
		return
	}
	if name := t.Name(); name == "Station" || name == "Pool" || name == "Class" {
		where = fmt.Sprintf("%s %q", words(name), v.FieldByName("Name").String())
	}
	for i, ok := range plain {
		field := v.Field(i)
		if field.IsZero() || field.Kind() == reflect.Slice && field.Len() == 0 {
			continue
		}
		name := t.Field(i).Name
		switch {
		case !ok:
			s.note(t.Name()+"."+name, "%s has the key %s", where, words(name))
		case t.Name() != "Draw":
			s.value(field, where, t.Name()+"."+name)
		case name == "Scale":
			s.value(field, where, key)
		case name == "Family":
			s.varies(where, key)
		}
	}
}

func (s surveyor) plainFields(t reflect.Type) []bool {
	plain, seen := s.plain[t]
	if !seen {
		if names, ok := understood(t.Name()); ok {
			for i := range t.NumField() {
				plain = append(plain, slices.Contains(names, t.Field(i).Name))
			}
		}
		s.plain[t] = plain
	}
	return plain
}

// words spells a Go name as a scenario file does.
func words(name string) string {
	var b strings.Builder
	for i, r := range name {
		if i > 0 && unicode.IsUpper(r) && unicode.IsLower(rune(name[i-1])) {
			b.WriteByte('_')
		}
		b.WriteRune(unicode.ToLower(r))
	}
	return b.String()
}
