package tune

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/scenarios"
)

const maxKnobs = 10

// A knob is a parameter to tune. The search moves its coordinate: the logarithm
// of its size, so that it keeps its sign and a step is a share of it.
type knob struct {
	name  string
	start float64 // never 0
	whole bool    // the scenario takes only whole numbers
}

func (k knob) value(x float64) float64 {
	value := k.start * math.Exp(x)
	if k.whole {
		return math.Round(value)
	}
	return value
}

// knobsOf returns the named parameters of a scenario.
func knobsOf(s *scenarios.Scenario, names []string) (knobs []knob, err error) {
	known := slices.Sorted(maps.Keys(s.Params))
	switch {
	case len(names) == 0:
		return nil, errors.New("say which parameters to tune, as in --fit a,b; to judge a scenario as it stands, use replay --scenario")
	case len(names) > maxKnobs:
		return nil, fmt.Errorf("--fit names %d parameters, and the limit is %d; tune a few at a time", len(names), maxKnobs)
	case s.Model == nil:
		return nil, fmt.Errorf("%s is no network of queues, so it gives no times to set against a log", s.Name)
	}
	for i, name := range names {
		p, ok := s.Params[name]
		switch {
		case !ok:
			return nil, fmt.Errorf("--fit: %s has no parameter %q; %s", s.Name, name, cmp.Or(suggest.Hint(name, known), "give it some under params"))
		case slices.Contains(names[:i], name):
			return nil, fmt.Errorf("--fit names %s twice", name)
		case p.Word != "":
			return nil, fmt.Errorf("--fit: %s is a word, and only numbers can be tuned; compare its values with sweep", name)
		case math.IsInf(p.Number, 0):
			return nil, fmt.Errorf("--fit: %s is infinite; give it a finite start with --set %[1]s=…", name)
		}
		k := knob{name: name, start: p.Number}
		if p.Number == math.Trunc(p.Number) {
			k.whole = !takes(s, name, p.Number+0.01) && !takes(s, name, p.Number-0.01)
		}
		if k.start == 0 {
			k.start = map[bool]float64{true: 1, false: 0.01}[k.whole]
		}
		knobs = append(knobs, k)
	}
	return knobs, nil
}

func takes(s *scenarios.Scenario, name string, value float64) bool {
	varied, err := s.With(map[string]string{name: exactly(value)})
	return err == nil && varied.Model.Check() == nil
}

func exactly(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
