package judge

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// FalseAlarms is the chance that a command fails any check of a correct model.
const FalseAlarms = 0.002

const (
	// An estimate can pass only if its interval is within sharp of the value, and
	// its limits within vague. A point of a distribution has absolute widths.
	sharp, vague           = 0.05, 0.25
	sharpPoint, vaguePoint = 0.02, 0.10
	// An approximation is allowed to be off by so much.
	approximate, approximatePoint = 0.05, 0.02
	// To say that one differs fails nothing, so each has this chance to itself.
	approximateChance = 0.01
)

// A Trial is all the evidence on one case.
type Trial struct {
	// Sample is nil if nothing was simulated.
	Sample *tabulate.Sample
	// Unbounded tells which figures of an overloaded run grow without end. It is nil for any other.
	Unbounded func(tabulate.Key) bool
	// Theory holds the rows to judge the sample by, and Others any further rows
	// that an expected value may be about.
	Theory, Others []result.Row
	Expect         []scenarios.Expect
	// Replications is what the intervals among Others come from. Below 2, they come from batches.
	Replications int
	Unsure       bool // their estimates are random, though they have no intervals
	// Chance is this trial's share of [FalseAlarms].
	Chance float64

	each float64 // the chance for each figure
}

// A finding is the verdict on one row.
type finding struct {
	verdict result.Verdict
	reason  string
	gap     float64
}

// severity orders the verdicts from best to worst.
func severity(v result.Verdict) int {
	return slices.Index([]result.Verdict{result.Pass, result.Inconclusive, result.Differs, result.Fail}, v)
}

func (f finding) worse(other finding) bool {
	return cmp.Or(cmp.Compare(severity(f.verdict), severity(other.verdict)), cmp.Compare(f.gap, other.gap)) > 0
}

// Judge returns a check for each expected value and each claim of theory, and
// the rows that the checks are about and that the trial was not given: the
// expected values, and the sample at each point of a distribution.
func (t *Trial) Judge() (rows []result.Row, checks []result.Check) {
	claims := slices.DeleteFunc(slices.Clone(t.Theory), func(row result.Row) bool { return !t.testable(row) })
	// Bonferroni's rule: each figure that is tested takes an equal share of the chance.
	figures := map[tabulate.Key]bool{}
	note := func(key tabulate.Key) {
		if !figures[key] && key.At.Defined() && t.Sample != nil && (t.Unbounded == nil || !t.Unbounded(key)) {
			if row, ok := t.Sample.Row(key); ok {
				rows = append(rows, row)
			}
		}
		figures[key] = true
	}
	for _, e := range t.Expect {
		note(keyOf(e))
	}
	for _, claim := range claims {
		note(tabulate.KeyOf(claim))
	}
	t.each = t.Chance / float64(len(figures))

	for _, e := range t.Expect {
		row, check := t.expected(e)
		rows, checks = append(rows, row), append(checks, check)
	}
	return rows, append(checks, t.claims(claims)...)
}

// testable reports whether the sample has the figure that a row speaks of.
func (t *Trial) testable(row result.Row) bool {
	key := tabulate.KeyOf(row)
	// The busiest of several like resources is the luckiest, so its figure lies
	// high. Each resource is judged for itself.
	if t.Sample == nil || !row.Value.Defined() || key.Resource == result.System && key.Metric == "utilization" && t.Sample.Resources() > 1 {
		return false
	}
	if t.Unbounded != nil && t.Unbounded(key) {
		return false
	}
	_, ok := t.Sample.Estimate(key)
	return ok
}

// claims judges the rows of theory. The points of a distribution get one check together.
func (t *Trial) claims(rows []result.Row) []result.Check {
	type subject struct {
		key    tabulate.Key
		method string
		kind   result.Kind
	}
	var checks []result.Check
	var findings [][]finding
	index := map[subject]int{}
	for _, row := range rows {
		about := subject{tabulate.Key{Class: row.Class, Resource: row.Resource, Metric: row.Metric}, row.Method, row.Kind}
		i, ok := index[about]
		if !ok {
			i, index[about] = len(checks), len(checks)
			checks, findings = append(checks, checkOf(row)), append(findings, nil)
		}
		findings[i] = append(findings[i], t.weigh(row, 0))
	}
	for i, list := range findings {
		worst := list[0]
		for _, f := range list {
			if f.worse(worst) {
				worst = f
			}
		}
		if checks[i].Verdict, checks[i].Reason = worst.verdict, worst.reason; len(list) > 1 {
			checks[i].Reason = fmt.Sprintf("the worst of %d points: %s", len(list), worst.reason)
		}
	}
	return checks
}

// weigh judges the sample by one row, give or take an absolute tolerance.
func (t *Trial) weigh(reference result.Row, tolerance float64) finding {
	e, _ := t.Sample.Estimate(tabulate.KeyOf(reference))
	want := reference.Value.Float()
	if math.IsNaN(e.Value) {
		return finding{verdict: result.Inconclusive, reason: "the run has no job to measure it by; lengthen the run"}
	}
	f := finding{gap: math.Abs(e.Value - want), reason: wording(e, reference)}
	scale, sharp, vague, approximate := math.Abs(want), sharp, vague, approximate
	if reference.At.Defined() {
		scale, sharp, vague, approximate = 1, sharpPoint, vaguePoint, approximatePoint
	}
	tolerance += float64(rounding * scale)
	if t.Unbounded != nil {
		tolerance += scale / 100 // an overloaded run never leaves its start behind
	}
	least, most := allowed(reference.Kind, want, tolerance)
	chance := t.each
	if reference.Kind == result.Approximation {
		chance = approximateChance
	}
	low, high := e.Limits(chance)
	near, far := interval(e)
	agrees, bound := low <= most && high >= least, reference.Kind == result.LowerBound || reference.Kind == result.UpperBound
	tight := far-near <= 2*sharp*scale && high-low <= 2*vague*scale
	switch {
	case math.IsInf(want, 1) && reference.Kind != result.UpperBound:
		f.verdict, f.reason = result.Inconclusive, f.reason+", which no run of finite length can show"
	case reference.Kind == result.Approximation && f.gap > approximate*scale && !agrees:
		f.verdict, f.reason = result.Differs, f.reason+cause(reference.Method)
	case reference.Kind == result.Approximation && f.gap <= approximate*scale && tight:
		f.verdict = result.Pass
	case !agrees && reference.Kind != result.Approximation:
		f.verdict = result.Fail
	case near >= least && far <= most && (near < far || !t.Sample.Random || want == 0 || bound && !math.IsInf(low, -1)),
		tight && reference.Kind != result.Approximation:
		f.verdict = result.Pass
	default:
		f.verdict, f.reason = result.Inconclusive, f.reason+"; the run is too short to tell"
	}
	if bound {
		f.gap = max(least-e.Value, e.Value-most) // so that the worst point is the nearest
	}
	return f
}

// interval returns the interval of a row, or the value twice if it has none.
func interval(e tabulate.Estimate) (low, high float64) {
	if low, high := e.Interval(tabulate.Confidence); low.Defined() {
		return low.Float(), high.Float()
	}
	return e.Value, e.Value
}

func wording(e tabulate.Estimate, reference result.Row) string {
	text := "simulated " + number(e.Value)
	if low, high := interval(e); high > low {
		text += " ± " + digits((high-low)/2, 2)
	}
	if reference.At.Defined() {
		text = "at " + number(reference.At.Float()) + ", " + text
	}
	return text + " is " + relation(e.Value, reference.Kind, reference.Value.Float())
}

// cause says what an approximation takes for granted, which is why it can be off.
func cause(method string) string {
	assumption := map[string]string{
		"allen-cunneen":      "uses only the first two moments of gaps and services",
		"heavy-traffic":      "holds only as the load nears 1",
		"relative-urgency":   "is meant for small tails, loads above 0.6, and urgencies far above the service times",
		"schweitzer":         "supposes that one job fewer leaves each queue's share as it is",
		"reiser":             "supposes that one job fewer changes only the queues of its own class",
		"bard-limit":         "is a limit for many jobs",
		"homogeneous":        "uses mean service times only",
		"roode":              "gives each class a server of its own",
		"allen-network":      "takes each queue alone, by two moments",
		"pujolle-soula":      "takes each queue alone, by two moments",
		"three-level":        "takes an executor's time for an interaction to be exponential",
		"multirate-mean":     "treats all jobs as of one size",
		"multirate-variance": "treats all jobs as of one size",
		"kurinckx-pujolle":   "takes the queues to be independent",
		"service-ratio":      "takes a job's stay to be independent of the arrivals during it",
		"clocked-schedule":   "takes the backlog's tail to be exponential, and the time left in many slots to be normal",
		"page-limit":         "supposes that the inner network settles between one admission and the next",
		"markov-chain":       "had to cut the queues off short",
		"bard":               "corrects mean values for what has no product form",
		"flow-equivalent":    "supposes that the inner network settles between one admission and the next",
	}[method]
	if assumption == "" {
		return ""
	}
	return "; the method " + assumption
}
