package scenarios

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/scenarios/internal/build"
	"github.com/lindley-sim/lindley/scenarios/internal/grammar"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// formulaTolerance is the relative tolerance of a value given as an expression,
// which has no last digit.
const formulaTolerance = 1e-9

func (s *Scenario) readExpects(list *tree.Node) {
	b, metrics := s.builder, grammar.Metrics()
	if s.Standalone != nil {
		metrics = s.Standalone.Metrics()
	}
	for _, n := range list.Elements() {
		b.Exclusive(n, "metric", "values")
		b.Exclusive(n, "value", "values")
		pairs := n.Get("values").Entries()
		if n.Get("metric") != nil && n.Get("value") != nil {
			pairs = []tree.Pair{{Key: n.Get("metric"), Value: n.Get("value")}}
		}
		if len(pairs) == 0 {
			b.Fail(n, "a known value needs a metric and a value")
		}
		if b.Err != nil {
			return
		}
		e, values := s.expectedRow(n)
		for _, p := range pairs {
			e.Metric, e.Place = b.Choice(p.Key, "metric", metrics), s.file.place(p.Value.Line)
			if isDistribution := hasArgument(e.Metric); isDistribution && !e.At.Defined() {
				b.Fail(p.Key, "%s is a distribution; say where it has this value with at", e.Metric)
			} else if !isDistribution && e.At.Defined() {
				b.Fail(p.Key, "%s is one figure, not a distribution; remove at", e.Metric)
			}
			e.Value, e.Tolerance = expectedValue(values, n, p.Value)
			s.Expect = append(s.Expect, e)
		}
		b.Err = cmp.Or(b.Err, values.Err)
	}
}

func hasArgument(metric string) bool {
	return strings.HasSuffix(metric, "_cdf") || strings.HasSuffix(metric, "_pmf") || metric == "service_fitted"
}

// expectedRow reads which row a known value is about. It also returns the builder
// that has the parameters of its case.
func (s *Scenario) expectedRow(n *tree.Node) (Expect, *build.Builder) {
	b := s.builder
	e := Expect{
		Class:    cmp.Or(n.Get("class").String(), result.All),
		Resource: cmp.Or(n.Get("resource").String(), result.System),
		Method:   n.Get("method").String(),
		Kind:     result.Kind(b.Choice(n.Get("kind"), "kind", grammar.Kinds())),
	}
	values := b
	if params := n.Get("params").Entries(); len(params) > 0 {
		e.Set = map[string]string{}
		for _, p := range params {
			b.Param(p.Key, p.Key.Text)
			e.Set[p.Key.Text] = p.Value.String()
		}
		if values = build.New(s.file.root, merged(s.set, e.Set)); values.Err != nil {
			b.Fail(n.Get("params"), "%s", values.Err.Problem)
		}
	}
	e.At = result.Of(values.Constant(n, "at", math.NaN()))
	if s.Standalone != nil {
		b.Choice(n.Get("resource"), "resource", append(s.Standalone.Resources(), result.System))
		return e, values
	}
	// The classes of a trace are not known until it is read.
	traced := slices.ContainsFunc(s.Model.Classes, func(c network.Class) bool { return c.Traced() })
	if !traced && !b.HasClass(e.Class) {
		b.Choice(n.Get("class"), "class", append(b.Classes(), result.All))
	}
	if !b.HasResource(e.Resource) {
		b.Choice(n.Get("resource"), "station or pool", append(b.Resources(), result.System))
	}
	return e, values
}

// expectedValue returns the value at n and its absolute tolerance.
func expectedValue(b *build.Builder, expect, n *tree.Node) (value, tolerance float64) {
	text, margin, hasMargin := strings.Cut(n.String(), "±")
	text = b.Spelling(&tree.Node{Line: n.Line, Text: text})
	value = b.Value(n, "value", text)
	switch relative := b.Constant(expect, "tolerance", 0); {
	case hasMargin && expect.Get("tolerance") != nil:
		b.Fail(n, "the value has both a ± and a tolerance; keep one")
	case hasMargin:
		tolerance = b.Value(n, "the tolerance", margin)
	case math.IsInf(value, 0):
		return value, 0
	case relative < 0:
		tolerance = relative
	case expect.Get("tolerance") != nil:
		tolerance = relative * math.Abs(value)
	default:
		tolerance = cmp.Or(halfUnit(text, b.Unit), formulaTolerance*math.Abs(value))
	}
	if !(tolerance >= 0) || math.IsInf(tolerance, 1) {
		b.Fail(cmp.Or(expect.Get("tolerance"), n), "the tolerance must be a finite number, 0 or more")
	}
	return value, tolerance
}

// halfUnit returns half a unit of the last digit of a number such as 1.25e3 or
// 40.0ms, or 0 if text is no such number.
func halfUnit(text string, unit units.Unit) float64 {
	number, suffix := units.Split(text)
	if _, err := strconv.ParseFloat(number, 64); err != nil {
		return 0
	}
	digits, exponent, _ := strings.Cut(strings.ToLower(number), "e")
	_, fraction, _ := strings.Cut(digits, ".")
	power, _ := strconv.Atoi(exponent) // 0 if there is none
	half := 0.5 * math.Pow10(power-len(fraction))
	name, isRate := strings.CutPrefix(suffix, "/")
	switch from, ok := units.Lookup(strings.TrimSpace(name)); {
	case suffix == "":
		return half
	case !ok:
		return 0
	case isRate:
		return unit.Convert(half, from)
	default:
		return from.Convert(half, unit)
	}
}
