package replicate

import (
	"math"
	"reflect"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

// traits are the few facts about a model that decide how it is run.
type traits struct {
	terminals int64
	timed     bool    // some formula reads the clock, so there may be no steady state
	becomes   bool    // some job changes its class
	unmet     float64 // see [tabulate.Sample]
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
			t.unmet = max(t.unmet, unmet(d))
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

// unmet allows for a heavy tail. A mean wait goes with the second moment of the
// service, whose estimate has a variance only if there is a fourth.
func unmet(d dist.Distribution) float64 {
	switch second := d.Moment(2); {
	case math.IsInf(d.Moment(3), 1):
		return 2
	case d.Moment(4) > 1e4*second*second:
		return 0.2
	}
	return 0
}
