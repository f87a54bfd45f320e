package digest

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/internal/figure"
	"github.com/lindley-sim/lindley/sim/result"
)

// keptFindings bounds the checks that a sweep keeps of each verdict.
const keptFindings = 1000

// A Sweep takes the points of an experiment one at a time, and keeps a few figures of each.
type Sweep struct {
	// Figures are those to keep. If none is given, the first point with any rows decides.
	Figures []figure.Name
	// Paired says that there is a baseline, whose differences need room.
	Paired bool
	Varied []string // the parameters
	Points []SweepPoint

	verdicts tally
	notable  []result.Check
}

// A SweepPoint is what is kept of one point.
type SweepPoint struct {
	Params  result.Params
	Figures []*Figure // as many as the Sweep had when the point came
	Status  Cell
}

// Figure returns the point's figure at an index of [Sweep.Figures], which may be empty.
func (p *SweepPoint) Figure(i int) *Figure {
	if i < len(p.Figures) {
		return p.Figures[i]
	}
	return new(Figure)
}

// Add takes the rows and checks of a point, which all have its parameters.
func (s *Sweep) Add(rows []result.Row, checks []result.Check) {
	var p SweepPoint
	if s.verdicts == nil {
		s.verdicts = tally{}
	}
	if len(rows) > 0 {
		if p.Params = rows[0].Params; s.Figures == nil {
			s.Figures = usualFigures(rows, s.Paired)
		}
	}
	for _, name := range s.Figures {
		p.Figures = append(p.Figures, figureOf(rows, name.Rows(rows)))
	}
	for _, check := range checks {
		p.Params = check.Params
		shown := slices.ContainsFunc(p.Figures, func(f *Figure) bool { return f.subject == subject{check.Class, check.Resource, check.Metric, ""} })
		switch {
		case check.Method == "sweep":
			p.Status.Text = check.Metric // why it has no figures
		case check.Verdict != result.Fail && (!shown || check.Kind == result.Measured):
			// Only the figures shown are spoken of. A point that is not the real system differs from its record by design.
		default:
			p.Status.Verdict = worse(p.Status.Verdict, check.Verdict)
			if s.verdicts[check.Verdict]++; check.Verdict != result.Pass && s.verdicts[check.Verdict] <= keptFindings {
				s.notable = append(s.notable, check)
			}
		}
	}
	if len(p.Params) > len(s.Varied) {
		for _, name := range slices.Sorted(maps.Keys(p.Params)) {
			if !slices.Contains(s.Varied, name) {
				s.Varied = append(s.Varied, name)
			}
		}
	}
	s.Points = append(s.Points, p)
}

func usualFigures(rows []result.Row, paired bool) []figure.Name {
	has := func(metric string) bool { return figure.Name{Metric: metric}.Rows(rows) != nil }
	metrics := []string{"throughput", "utilization", "wait_mean", "response_mean", "response_p95"}
	compared := slices.ContainsFunc(rows, func(row result.Row) bool { return row.Kind != rows[0].Kind })
	switch {
	case !has("throughput") || !has("utilization") && !has("response_mean") && !has("service_mean"):
		// A model that is no network has metrics of its own, and puts the main ones first.
		metrics = nil
		for _, row := range rows {
			if len(metrics) < 4 && !slices.Contains(metrics, row.Metric) && has(row.Metric) {
				metrics = append(metrics, row.Metric)
			}
		}
	case paired:
		metrics = []string{"throughput", "response_mean"}
	case compared && rows[0].Kind == result.Estimate:
		metrics = []string{"throughput", "wait_mean", "response_mean"} // which leaves room for what they are compared with
	}
	names := make([]figure.Name, len(metrics))
	for i, metric := range metrics {
		names[i].Metric = metric
	}
	return names
}

// figureOf copies some rows into a Figure, so that the rest can be freed.
func figureOf(rows []result.Row, indices []int) *Figure {
	f := new(Figure)
	for _, i := range indices {
		row := rows[i]
		f.subject = subject{row.Class, row.Resource, row.Metric, ""}
		switch {
		case row.Kind == result.Estimate && f.Estimate == nil:
			f.Estimate = &row
		case row.Kind != result.Estimate && row.Kind != result.Measured:
			f.Others = append(f.Others, row)
		}
	}
	return f
}

// Difference returns how the figure differs from that of the baseline, or nil.
func (f *Figure) Difference() *result.Row {
	if i := slices.IndexFunc(f.Others, func(row result.Row) bool { return row.Kind == result.Difference }); i >= 0 {
		return &f.Others[i]
	}
	return nil
}

// FigureLabel names a figure in words.
func FigureLabel(name figure.Name) string {
	return strings.Join(append(slices.Clip(name.Of), Label(name.Metric)), " ")
}

// FigureHeading names a figure with its unit.
func FigureHeading(name figure.Name, unit string) string {
	return strings.Join(append(slices.Clip(name.Of), Heading(name.Metric, unit)), " ")
}

// Page digests the sweep, given the table that has its heading and its notes.
func (s *Sweep) Page(t *result.Table) *Page {
	// In a grid the parameter that changes least often is the first that was given.
	changes := map[string]int{}
	for i := 1; i < len(s.Points); i++ {
		for name, value := range s.Points[i].Params {
			if value != s.Points[i-1].Params[name] {
				changes[name]++
			}
		}
	}
	slices.SortStableFunc(s.Varied, func(a, b string) int { return changes[a] - changes[b] })
	page := &Page{
		Title: title("sweep", t), Params: Point(t.Params), Answer: append(s.answer(t.TimeUnit), s.gaps()...),
		Outcome: s.verdicts.cell(), Findings: Findings(s.notable), Notes: t.Notes,
	}
	page.add(s.grid("By point, times in " + t.TimeUnit))
	return page
}

// main returns the index of the figure that was asked for first, or else of the response.
func (s *Sweep) main() int {
	if len(s.Figures) > 1 && s.Figures[0].Metric == "throughput" {
		return max(0, slices.IndexFunc(s.Figures, func(name figure.Name) bool { return name.Metric == "response_mean" }))
	}
	return 0
}

// gaps counts the points that lack figures, by cause.
func (s *Sweep) gaps() (sentences []string) {
	counts := map[string]int{}
	for i := range s.Points {
		counts[s.Points[i].Status.Text]++
	}
	for _, cause := range slices.Sorted(maps.Keys(counts)) {
		if cause != "" {
			sentences = append(sentences, Count(counts[cause], "point is", "points are")+" "+cause+".")
		}
	}
	return sentences
}

// answer gives the range of the main figure.
func (s *Sweep) answer(unit string) []string {
	main := s.main()
	var least, most *SweepPoint
	value := func(p *SweepPoint) float64 { return p.Figure(main).Best().Value.Float() }
	for i := range s.Points {
		p := &s.Points[i]
		if p.Figure(main).Best() == nil || math.IsInf(value(p), 0) {
			continue
		}
		if least == nil || value(p) < value(least) {
			least = p
		}
		if most == nil || value(p) > value(most) {
			most = p
		}
	}
	if least == most {
		return nil
	}
	x, f := Index{Unit: unit}, least.Figure(main)
	return []string{fmt.Sprintf("Over %d points, %s runs from %s (%s) to %s (%s).", len(s.Points), f,
		x.phrase(f.Best()), Point(least.Params), x.phrase(most.Figure(main).Best()), Point(most.Params))}
}

func (s *Sweep) grid(title string) Grid {
	g := Grid{Title: title, Lines: make([][]Cell, len(s.Points))}
	column := func(c Column, cell func(*SweepPoint) Cell) {
		g.Columns = append(g.Columns, c)
		for i := range s.Points {
			g.Lines[i] = append(g.Lines[i], cell(&s.Points[i]))
		}
	}
	for _, name := range s.Varied {
		words := slices.ContainsFunc(s.Points, func(p SweepPoint) bool { return p.Params[name].Word != "" })
		column(Column{Name: name, Numeric: !words, Prose: words}, func(p *SweepPoint) Cell { return Cell{Text: paramText(p.Params[name])} })
	}
	for i, name := range s.Figures {
		text := func(c Column, write func(*Figure) string) {
			column(c, func(p *SweepPoint) Cell { return Cell{Text: write(p.Figure(i))} })
		}
		text(Column{Name: FigureLabel(name), Numeric: true}, func(f *Figure) string { return f.Brief(estimateDigits) })
		spare := 3 + len(s.Figures) - i
		if i == s.main() {
			spare = 2
		}
		text(Column{Spare: spare}, func(f *Figure) string { return margin(f.Estimate) })
		text(Column{Name: "theory", Spare: 1}, (*Figure).beside)
		text(Column{Name: "approximation", Spare: 1}, (*Figure).approximated)
		text(Column{Name: "vs baseline", Numeric: true}, func(f *Figure) string { return change(f.Difference()) })
	}
	judged := slices.ContainsFunc(s.Points, func(p SweepPoint) bool { return gravity(p.Status.Verdict) > gravity(result.Pass) })
	column(Column{}, func(p *SweepPoint) Cell {
		if p.Status.Text != "" || !judged {
			return Cell{p.Status.Text, result.Inconclusive}
		}
		return verdictCell(p.Status.Verdict)
	})
	return g
}

// beside writes what theory is sure of, for a figure that has an estimate.
func (f *Figure) beside() string {
	if f.Estimate == nil {
		return ""
	}
	sure := slices.DeleteFunc(slices.Clone(f.Others), func(row result.Row) bool { return row.Kind == result.Approximation })
	return (&Figure{subject: f.subject, Others: sure}).Brief(estimateDigits)
}

// Approximation returns the first approximation and the better row that it can
// be held against, or nil for both.
func (f *Figure) Approximation() (approximation, better *result.Row) {
	i := slices.IndexFunc(f.Others, func(row result.Row) bool { return row.Kind == result.Approximation && row.Method != expected })
	if better = f.Best(); i < 0 || better == nil || better.Kind == result.Approximation {
		return nil, nil
	}
	// An approximation that meets the exact value is just that value.
	if exact := f.Theory(); exact != nil && exact.Kind == result.Exact && math.Abs(exact.Value.Float()/f.Others[i].Value.Float()-1) < 1e-9 {
		return nil, nil
	}
	return &f.Others[i], better
}

func (f *Figure) approximated() string {
	row, better := f.Approximation()
	if row == nil {
		return ""
	}
	return valueOf(row, estimateDigits) + " (" + cmp.Or(gap(row.Value.Float(), better.Value.Float()), "off") + ")"
}

func change(row *result.Row) string {
	text := strings.TrimSpace(valueOf(row, 3) + " " + margin(row))
	if row != nil && row.Value.Float() > 0 {
		return "+" + text
	}
	return text
}
