package digest

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
)

// A subject is what a figure is about.
type subject struct {
	class, resource, metric string
	point                   string // the parameters, in a side experiment
}

func checked(c result.Check) subject { return subject{c.Class, c.Resource, c.Metric, Point(c.Params)} }

// depth is 0 for the whole system, and grows as the subject narrows.
func (s subject) depth() int {
	depth := 0
	for i, narrow := range []bool{s.class != result.All, s.resource != result.System, s.point != ""} {
		if narrow {
			depth += 1 << i
		}
	}
	return depth
}

// place names the class, resource and point, as far as they are not the whole.
func (s subject) place() string {
	var parts []string
	if s.class != result.All {
		parts = append(parts, "of "+s.class)
	}
	if s.resource != result.System {
		parts = append(parts, "at "+s.resource)
	}
	if s.point != "" {
		parts = append(parts, "with "+s.point)
	}
	return strings.Join(parts, " ")
}

func (s subject) String() string { return strings.TrimSpace(Label(s.metric) + " " + s.place()) }

func (s subject) heading(unit string) string {
	return strings.TrimSpace(Heading(s.metric, unit) + " " + s.place())
}

// A Figure is all that a result says of one metric of one class at one resource.
type Figure struct {
	subject
	Recorded *result.Row
	Estimate *result.Row
	Others   []result.Row // theory, expected values and side experiments
	checks   []result.Check
}

// An Index gathers the rows of a result that hold a single value for the whole
// time analysed, and its checks, by what they are about.
type Index struct {
	Unit      string // of time
	Estimated string // "simulated" or "replayed"
	Observed  string // what the estimate is held against: "recorded" or "replayed"
	Classes   []string
	Resources []string

	figures   []*Figure // in the result's order
	bySubject map[subject]*Figure
	digits    int
}

// NewIndex indexes a result.
func NewIndex(t *result.Table) *Index {
	x := &Index{Unit: t.TimeUnit, Observed: "recorded", bySubject: map[subject]*Figure{}, digits: exactDigits}
	estimator, classes, resources := "", map[string]bool{result.All: true}, map[string]bool{result.System: true}
	for i := range t.Rows {
		row := &t.Rows[i]
		if row.At.Defined() || row.From.Defined() {
			continue
		}
		if row.Kind == result.Estimate && estimator == "" && row.Method != fitted && row.Method != expected {
			estimator, x.digits = row.Method, estimateDigits
		}
		switch f := x.open(subject{row.Class, row.Resource, row.Metric, Point(row.Params)}); {
		case row.Kind == result.Estimate && row.Method == estimator && f.Estimate == nil:
			f.Estimate = row
		case row.Kind == result.Measured && row.Method != expected && f.Recorded == nil:
			f.Recorded, x.digits = row, estimateDigits
		default:
			f.Others = append(f.Others, *row)
		}
		x.Classes, x.Resources = addNew(x.Classes, classes, row.Class), addNew(x.Resources, resources, row.Resource)
	}
	x.Estimated = Source(estimator)
	if estimator == "predicted" && x.Find(result.All, result.System, "wait_mean").Recorded == nil {
		x.adoptReplay()
	}
	for _, check := range t.Checks {
		f := x.open(checked(check))
		f.checks = append(f.checks, check)
	}
	return x
}

// Methods that are neither the main estimate nor theory.
const (
	expected = "expect" // given by a scenario
	fitted   = "fit"
)

// adoptReplay puts the replay in the place of a record that has no waits.
func (x *Index) adoptReplay() {
	for _, f := range x.figures {
		if i := slices.IndexFunc(f.Others, func(row result.Row) bool { return row.Method == "replay" }); i >= 0 {
			f.Recorded, x.Observed = new(f.Others[i]), Source("replay")
			f.Others = slices.Delete(f.Others, i, i+1)
		}
	}
}

func addNew(list []string, seen map[string]bool, name string) []string {
	if seen[name] {
		return list
	}
	seen[name] = true
	return append(list, name)
}

func (x *Index) open(s subject) *Figure {
	f := x.bySubject[s]
	if f == nil {
		f = &Figure{subject: s}
		x.bySubject[s], x.figures = f, append(x.figures, f)
	}
	return f
}

// Find returns a figure of the main answer, which is empty if there is none.
func (x *Index) Find(class, resource, metric string) *Figure {
	s := subject{class, resource, metric, ""}
	if f := x.bySubject[s]; f != nil {
		return f
	}
	return &Figure{subject: s}
}

// queues reports whether the result is of jobs that queue, and not of a model with metrics of its own.
func (x *Index) queues() bool {
	return slices.ContainsFunc(x.figures, func(f *Figure) bool {
		return slices.Contains([]string{"wait_mean", "response_mean", "service_mean", "throughput"}, f.metric)
	})
}

// Best returns the row to believe, or nil if there are only bounds.
func (f *Figure) Best() *result.Row {
	for _, row := range []*result.Row{f.Estimate, f.Recorded} {
		if row != nil && row.Value.Defined() {
			return row
		}
	}
	return f.Theory()
}

// Theory returns the first exact row, else the first approximation, else nil.
func (f *Figure) Theory() *result.Row {
	for _, kind := range []result.Kind{result.Exact, result.Approximation} {
		for i, row := range f.Others {
			if row.Kind == kind && row.Method != expected && row.Value.Defined() {
				return &f.Others[i]
			}
		}
	}
	return nil
}

// Bounds returns the tightest bounds, with NaN for one that is missing.
func (f *Figure) Bounds() (low, high float64) {
	low, high = math.NaN(), math.NaN()
	for _, row := range f.Others {
		switch value := row.Value.Float(); {
		case row.Method == expected || !row.Value.Defined():
		case row.Kind == result.LowerBound && !(value <= low):
			low = value
		case row.Kind == result.UpperBound && !(value >= high):
			high = value
		}
	}
	return low, high
}

// verdict returns the worst verdict on a row.
func (f *Figure) verdict(row *result.Row) (worst result.Verdict) {
	for _, check := range f.checks {
		if row != nil && check.Method == row.Method && check.Kind == row.Kind {
			worst = worse(worst, check.Verdict)
		}
	}
	return worst
}

// troubled reports whether a check failed or differs.
func (f *Figure) troubled() bool {
	return slices.ContainsFunc(f.checks, func(c result.Check) bool { return gravity(c.Verdict) >= gravity(result.Differs) })
}

// Busiest returns the utilization of the resource that has the highest, else that of the system, or nil.
func (x *Index) Busiest() (busiest *result.Row) {
	for _, resource := range x.Resources {
		row := x.Find(result.All, resource, "utilization").Best()
		if row != nil && (busiest == nil || row.Value.Float() > busiest.Value.Float()) {
			busiest = row
		}
	}
	return cmp.Or(busiest, x.Find(result.All, result.System, "utilization").Best())
}
