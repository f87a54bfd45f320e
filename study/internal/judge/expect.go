package judge

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// Expected is the method of the row and the check of an expected value.
const Expected = "expect"

func keyOf(e scenarios.Expect) tabulate.Key {
	return tabulate.Key{Class: cmp.Or(e.Class, result.All), Resource: cmp.Or(e.Resource, result.System), Metric: e.Metric, At: e.At}
}

// Simulated reports whether an expected value is about the simulation, and not
// about theory alone.
func Simulated(e scenarios.Expect) bool {
	return (e.Method == "" || e.Method == tabulate.Simulation) && (e.Kind == "" || e.Kind == result.Estimate)
}

// expected judges a known value. One that names no method or kind is held
// against the simulation and against every exact row.
func (t *Trial) expected(e scenarios.Expect) (result.Row, result.Check) {
	key := keyOf(e)
	row := result.Row{Class: key.Class, Resource: key.Resource, Metric: key.Metric, At: key.At, Value: result.Of(e.Value), Method: Expected}
	var findings []finding
	if t.Sample != nil && Simulated(e) {
		if f, ok := t.bySample(row, e.Tolerance); ok {
			findings = append(findings, f)
		}
	}
	byRows, kind := t.byRows(e)
	findings, row.Kind = append(findings, byRows...), kind

	check := checkOf(row)
	if len(findings) == 0 {
		findings = []finding{{verdict: result.Fail, reason: t.missing(e)}}
	}
	worst := slices.MaxFunc(findings, func(a, b finding) int { return cmp.Compare(severity(a.verdict), severity(b.verdict)) })
	if check.Verdict, check.Reason = worst.verdict, worst.reason; worst.verdict == result.Fail && e.Place != "" {
		check.Reason += " (" + e.Place + ")"
	}
	return row, check
}

func (t *Trial) bySample(row result.Row, tolerance float64) (finding, bool) {
	key := tabulate.KeyOf(row)
	if t.Unbounded != nil && t.Unbounded(key) {
		if math.IsInf(row.Value.Float(), 1) {
			return finding{verdict: result.Pass, reason: "it grows without end, as expected"}, true
		}
		return finding{verdict: result.Fail, reason: "it grows without end, and " + number(row.Value.Float()) + " was expected"}, true
	}
	if _, ok := t.Sample.Estimate(key); !ok {
		return finding{}, false
	}
	return t.weigh(row, tolerance), true
}

// byRows holds a known value against the rows that it is about. Every
// exact row must have it. Of bounds and approximations, which differ from method
// to method, one is enough.
func (t *Trial) byRows(e scenarios.Expect) (findings []finding, kind result.Kind) {
	nearest, kind := finding{gap: math.NaN()}, result.Exact
	for _, row := range slices.Concat(t.Theory, t.Others) {
		if !t.meant(e, row) {
			continue
		}
		got := row.Value.Float()
		f := finding{verdict: result.Fail, gap: math.Abs(got - e.Value)}
		if low, high := allowed("", e.Value, e.Tolerance+float64(rounding*math.Abs(e.Value))); got >= low && got <= high {
			f.verdict, f.gap = result.Pass, 0
		}
		f.reason = fmt.Sprintf("%s gives %s, where %s was expected", row.Method, digits(got, 9), result.Of(e.Value))
		if row.Low.Defined() {
			f = t.byInterval(e, row)
		} else if t.Unsure && row.Kind == result.Estimate && f.verdict == result.Fail {
			f.verdict, f.reason = result.Inconclusive, f.reason+"; one replication is too few to tell"
		}
		switch {
		case row.Kind == result.Exact:
			findings = append(findings, f)
		case !(f.gap >= nearest.gap):
			if nearest = f; row.Kind != result.Estimate {
				kind = row.Kind
			}
		}
	}
	if nearest.verdict != "" && (len(findings) == 0 || e.Method == "") {
		return append(findings, nearest), kind
	}
	return findings, result.Exact
}

// byInterval holds a known value against a row that has an interval.
func (t *Trial) byInterval(e scenarios.Expect, row result.Row) finding {
	student := stats.Estimate{StdErr: 1, N: t.Replications}
	if student.N < 2 {
		student.N = 20
	}
	got, half := row.Value.Float(), max(row.High.Float()-row.Value.Float(), row.Value.Float()-row.Low.Float())
	margin := float64(half * (student.HalfWidth(1-t.each) / student.HalfWidth(tabulate.Confidence)))
	f := finding{verdict: result.Pass, reason: fmt.Sprintf("%s %s ± %s is %s", row.Method, number(got), digits(half, 2), relation(got, "", e.Value))}
	switch gap := math.Abs(got - e.Value); {
	case gap > margin+e.Tolerance:
		f.verdict, f.gap = result.Fail, gap
	case half > sharp*math.Abs(e.Value) || margin > vague*math.Abs(e.Value):
		f.verdict, f.reason = result.Inconclusive, f.reason+"; there are too few replications to tell"
	}
	return f
}

// meant reports whether a known value is about a row.
func (t *Trial) meant(e scenarios.Expect, row result.Row) bool {
	switch {
	case tabulate.KeyOf(row) != keyOf(e) || !row.Value.Defined() || row.From.Defined():
		return false
	case e.Method == "" && e.Kind == "":
		return row.Kind == result.Exact || t.Sample == nil && row.Kind == result.Estimate
	case t.Sample != nil && Simulated(e):
		return false
	case e.Method == tabulate.Simulation:
		return row.Kind == result.Estimate // a replay is the simulation of a scenario with a trace
	}
	return cmp.Or(e.Method, row.Method) == row.Method && cmp.Or(e.Kind, row.Kind) == row.Kind
}

// missing explains that nothing gives the figure that a value is expected of.
func (t *Trial) missing(e scenarios.Expect) string {
	var methods []string
	for _, row := range slices.Concat(t.Theory, t.Others) {
		if name := row.Method + " (" + string(row.Kind) + ")"; tabulate.KeyOf(row) == keyOf(e) && !slices.Contains(methods, name) {
			methods = append(methods, name)
		}
	}
	asked := strings.TrimSpace(e.Method + " " + string(e.Kind))
	switch {
	case asked == "":
		return "there is no such figure; check its metric, class and resource"
	case methods == nil:
		return "there is no " + asked + " value for it"
	}
	return "there is no " + asked + " value for it, only " + strings.Join(methods, ", ")
}
