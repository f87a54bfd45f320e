package replicate

import (
	"reflect"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

// traits are the few facts about a model that decide how it is run.
type traits struct {
	terminals int64
	timed     bool // some formula reads the clock, so there may be no steady state
	becomes   bool // some job changes its class
	heavy     bool // some distribution has no fourth moment
}

func traitsOf(m *network.Model) traits {
	var t traits
	if m == nil {
		return t
	}
	for _, c := range m.Classes {
		if c.Terminals != nil {
			t.terminals += int64(c.Terminals.Count)
		}
	}
	t.visit(reflect.ValueOf(m))
	return t
}

// visit goes by reflection, so that it misses no number in a part that is added
// to the model later.
func (t *traits) visit(v reflect.Value) {
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		if v.IsNil() {
			return
		}
		if d, ok := reflect.TypeAssert[dist.Distribution](v); ok {
			t.heavy = t.heavy || d.Moment(4) > 1e300
			return
		}
		t.visit(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			t.visit(v.Index(i))
		}
	case reflect.Struct:
		t.visitStruct(v)
	}
}

func (t *traits) visitStruct(v reflect.Value) {
	switch v.Type() {
	case reflect.TypeFor[network.Number]():
		if n, _ := reflect.TypeAssert[network.Number](v); n.Formula() != nil {
			for _, input := range n.Formula().Inputs {
				t.timed = t.timed || input.Kind == network.TimeInput
			}
		}
		return
	case reflect.TypeFor[network.Become]():
		t.becomes = true
	}
	for i := range v.NumField() {
		if field := v.Field(i); field.CanInterface() {
			t.visit(field)
		}
	}
}
