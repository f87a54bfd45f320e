package digest

import (
	"cmp"
	"slices"

	"github.com/lindley-sim/lindley/sim/result"
)

// system sets the figures of the whole system side by side.
func (x *Index) system() Grid {
	order := leading()
	if !x.queues() {
		order = nil // such a model puts its main metrics first
	}
	rank := func(f *Figure) int {
		if i := slices.Index(order, f.metric); i >= 0 {
			return i
		}
		return len(order)
	}
	figures := slices.DeleteFunc(slices.Clone(x.figures), func(f *Figure) bool {
		return f.depth() > 0 || ofWorkload(f.metric) && f.Estimate == nil || (minor(f.metric) || f.idle()) && !f.troubled() && !f.isExpected() && !f.isMakespan()
	})
	slices.SortStableFunc(figures, func(a, b *Figure) int { return rank(a) - rank(b) })
	return x.compare("Whole system", figures)
}

// idle is true of the ratio of a thing that never happened.
func (f *Figure) idle() bool {
	row := f.Best()
	return (f.metric == "loss_ratio" || f.metric == "miss_ratio") && (row == nil || row.Value.Float() == 0)
}

// isMakespan is true of the longest response where theory has something to say
// of it, as it has when all jobs arrive at once.
func (f *Figure) isMakespan() bool { return f.metric == "response_max" && len(f.Others) > 0 }

func (f *Figure) isExpected() bool {
	return slices.ContainsFunc(f.Others, func(row result.Row) bool { return row.Method == expected })
}

// details does the same for classes and resources, where there is
// something to compare that the whole system does not already show.
func (x *Index) details() Grid {
	figures := slices.DeleteFunc(slices.Clone(x.figures), func(f *Figure) bool {
		switch {
		case f.depth() == 0 || f.point != "":
			return true
		case f.isExpected() || f.failed():
			return false
		case len(f.Others) == 0 || f.Estimate == nil && f.Recorded == nil:
			return true
		case f.resource == result.System:
			return len(x.Classes) < 2 || !slices.Contains([]string{"wait_mean", "response_mean", "miss_ratio", "loss_ratio"}, f.metric)
		}
		return len(x.Resources) < 2 || f.class != result.All || f.metric != "response_mean"
	})
	rank := func(f *Figure) int {
		if f.failed() {
			return 0
		}
		return f.depth()
	}
	slices.SortStableFunc(figures, func(a, b *Figure) int { return rank(a) - rank(b) })
	g := x.compare("In detail", figures)
	g.Detail = true
	return g
}

func (f *Figure) failed() bool {
	return slices.ContainsFunc(f.checks, func(c result.Check) bool { return c.Verdict == result.Fail })
}

func (x *Index) compare(title string, figures []*Figure) Grid {
	g := Grid{Title: title, Columns: []Column{
		{Prose: true},
		{Name: x.Observed, Numeric: true},
		{Name: x.Estimated, Numeric: true},
		{},
		{Name: "match"},
		{Name: "theory"},
		{Name: "off by", Numeric: true, Spare: 1},
		{Name: "method", Prose: true},
		{Name: "verdict"},
	}}
	for _, f := range figures {
		lead := []Cell{
			{Text: f.heading(x.Unit)},
			{Text: valueOf(f.Recorded, x.digits)},
			{Text: valueOf(f.Estimate, x.digits)},
			{Text: margin(f.Estimate)},
			verdictCell(f.match()),
		}
		claims := x.claims(f)
		if len(claims) == 0 && (lead[1].Text != "" || lead[2].Text != "" || lead[4].Text != "") {
			claims = []claim{{}}
		}
		for _, c := range claims {
			g.Lines = append(g.Lines, append(lead, Cell{Text: c.value}, Cell{Text: c.gap}, Cell{Text: c.method}, verdictCell(c.verdict)))
			lead = make([]Cell, len(lead))
		}
	}
	return g
}

func verdictCell(v result.Verdict) Cell { return Cell{string(v), v} }

// match is the verdict on the estimate against the record.
func (f *Figure) match() (worst result.Verdict) {
	for _, check := range f.checks {
		if check.Kind == result.Measured && check.Method != expected || f.Recorded != nil && check.Method == f.Recorded.Method {
			worst = worse(worst, check.Verdict)
		}
	}
	return worst
}

// A claim is a line of theory.
type claim struct {
	value, gap, method string
	verdict            result.Verdict
}

// claims gives a line to each method, but one to the two bounds of a method,
// and one to methods that agree.
func (x *Index) claims(f *Figure) []claim {
	var claims []claim
	for _, row := range f.Others {
		if f.eclipsed(&row) || row.Kind == result.Estimate && row.Method != expected {
			continue
		}
		c := claim{value: sign(row.Kind) + valueOf(&row, x.digits), method: row.Method, verdict: f.verdict(&row)}
		switch low, high := f.other(row.Method, result.LowerBound), f.other(row.Method, result.UpperBound); {
		case !row.Value.Defined():
			continue
		case row.Kind == result.UpperBound && low != nil:
			continue
		case row.Kind == result.LowerBound && high != nil:
			c.value = valueOf(low, x.digits) + " to " + valueOf(high, x.digits)
			c.verdict = worse(c.verdict, f.verdict(high))
		case row.Kind == result.LowerBound || row.Kind == result.UpperBound || row.Kind == result.Difference:
		case f.Estimate != nil || f.Recorded != nil:
			c.gap = gap(row.Value.Float(), cmp.Or(f.Estimate, f.Recorded).Value.Float())
		}
		twin := slices.IndexFunc(claims, func(other claim) bool {
			return other.value == c.value && other.verdict == c.verdict && other.method != expected && c.method != expected
		})
		if twin >= 0 {
			claims[twin].method += ", " + c.method
		} else {
			claims = append(claims, c)
		}
	}
	// A distribution has no one value, only a verdict.
	for _, check := range f.checks {
		if isDistribution(f.metric) {
			if i := slices.IndexFunc(claims, func(c claim) bool { return c.method == check.Method }); i >= 0 {
				claims[i].verdict = worse(claims[i].verdict, check.Verdict)
			} else if check.Kind != result.Measured || check.Method == expected {
				claims = append(claims, claim{method: check.Method, verdict: check.Verdict})
			}
		}
	}
	return claims
}

// eclipsed is true of a bound or an approximation that adds nothing, since the
// exact value is known and the figure is not one that people come for.
func (f *Figure) eclipsed(row *result.Row) bool {
	main := f.depth() == 0 && slices.Contains([]string{"wait_mean", "response_mean", "throughput"}, f.metric)
	exact := slices.ContainsFunc(f.Others, func(r result.Row) bool { return r.Kind == result.Exact && r.Method != expected })
	loose := slices.Contains([]result.Kind{result.LowerBound, result.UpperBound, result.Approximation}, row.Kind)
	return !main && exact && loose && !f.failed() && !f.isExpectedAs(row.Kind)
}

func (f *Figure) isExpectedAs(kind result.Kind) bool {
	return slices.ContainsFunc(f.Others, func(row result.Row) bool { return row.Method == expected && row.Kind == kind })
}

func (f *Figure) other(method string, kind result.Kind) *result.Row {
	for i, row := range f.Others {
		if row.Method == method && row.Kind == kind && row.Value.Defined() {
			return &f.Others[i]
		}
	}
	return nil
}
