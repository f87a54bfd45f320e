package digest

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
)

// A Curve is the rows of one method for one distribution, in order of argument.
type Curve struct {
	Method string
	Kind   result.Kind
	Rows   []result.Row
}

// Curves returns what the main answer says of a distribution: the recorded
// curve first, and then the others in the result's order.
func Curves(t *result.Table, class, resource, metric string) []Curve {
	var curves []Curve
	for _, row := range t.Rows {
		if row.Metric != metric || row.Class != class || row.Resource != resource ||
			!row.At.Defined() || !row.Value.Defined() || row.From.Defined() || len(row.Params) > 0 || row.Method == expected {
			continue
		}
		i := slices.IndexFunc(curves, func(c Curve) bool { return c.Method == row.Method && c.Kind == row.Kind })
		if i < 0 {
			i, curves = len(curves), append(curves, Curve{Method: row.Method, Kind: row.Kind})
		}
		curves[i].Rows = append(curves[i].Rows, row)
	}
	predicted := slices.ContainsFunc(curves, func(c Curve) bool { return c.Method == "predicted" })
	for i, c := range curves {
		if predicted && c.Method == "replay" && curves[0].Kind != result.Measured {
			c.Kind = result.Measured // it stands in for a record that has no waits
		}
		slices.SortFunc(c.Rows, func(a, b result.Row) int { return cmp.Compare(a.At.Float(), b.At.Float()) })
		if c.Kind == result.Measured {
			copy(curves[1:], curves[:i])
			curves[0] = c
		}
	}
	return curves
}

// Source names where a row comes from, as a column or a curve is headed.
func Source(method string) string {
	return cmp.Or(map[string]string{"simulation": "simulated", "replay": "replayed"}[method], method)
}

// at returns the value of the curve at an argument, or NaN.
func (c Curve) at(x float64) float64 {
	if i := slices.IndexFunc(c.Rows, func(row result.Row) bool { return row.At.Float() == x }); i >= 0 {
		return c.Rows[i].Value.Float()
	}
	return math.NaN()
}

// The size of the text plot.
const (
	plotLines   = 8
	plotClasses = 5
	barLength   = 32
)

// sides picks the curves that fit side by side: the record, the estimate, the best of theory and a bound.
func sides(curves []Curve) (shown []Curve) {
	for _, kinds := range [][]result.Kind{
		{result.Measured}, {result.Estimate}, {result.Exact, result.Approximation}, {result.LowerBound},
	} {
		for _, kind := range kinds {
			if i := slices.IndexFunc(curves, func(c Curve) bool { return c.Kind == kind }); i >= 0 {
				shown = append(shown, curves[i])
				break
			}
		}
	}
	return shown
}

// OwnDistributions lists the distributions that only some model has.
func OwnDistributions(t *result.Table) (metrics []string) {
	for _, row := range t.Rows {
		stem, _, _ := strings.Cut(row.Metric, "_")
		usual := slices.Contains([]string{"wait", "response", "service", "jobs"}, stem)
		if isDistribution(row.Metric) && !usual && len(row.Params) == 0 && !slices.Contains(metrics, row.Metric) {
			metrics = append(metrics, row.Metric)
		}
	}
	return metrics
}

// ownDistribution plots the first of them.
func ownDistribution(t *result.Table) Grid {
	metrics := OwnDistributions(t)
	if len(metrics) == 0 {
		return Grid{}
	}
	shown := sides(Curves(t, result.All, result.System, metrics[0]))
	if len(shown) == 0 {
		return Grid{}
	}
	g := Grid{Title: Capital(Label(metrics[0])), Plot: true, Detail: true, Columns: []Column{{Name: "at", Numeric: true}, {}}}
	for _, c := range shown {
		g.Columns = append(g.Columns, Column{Name: Source(c.Method), Numeric: true})
	}
	peak := slices.MaxFunc(shown[0].Rows, byValue).Value.Float()
	for _, row := range shown[0].Rows {
		if !(row.Value.Float() > peak/1000) {
			continue
		}
		line := []Cell{{Text: Round(row.At.Float(), estimateDigits)}, {Text: bar(row.Value.Float() / peak)}}
		for _, c := range shown {
			line = append(line, Cell{Text: Amount(row.Metric, c.at(row.At.Float()), estimateDigits)})
		}
		g.Lines = append(g.Lines, line)
	}
	return g
}

func byValue(a, b result.Row) int { return cmp.Compare(a.Value.Float(), b.Value.Float()) }

// tail is the text plot: the share of jobs that wait longer than each of a few times.
func (x *Index) tail(t *result.Table) Grid {
	shown := sides(Curves(t, result.All, result.System, "wait_cdf"))
	if len(shown) == 0 {
		return Grid{}
	}
	main := shown[max(0, slices.IndexFunc(shown, func(c Curve) bool { return c.Kind == result.Estimate }))]
	// With nothing to compare, there is room for a few classes.
	if len(shown) == 1 && len(x.Classes) > 1 && len(x.Classes) <= plotClasses {
		for _, class := range x.Classes {
			if curves := sides(Curves(t, class, result.System, "wait_cdf")); len(curves) > 0 {
				shown = append(shown, Curve{class, curves[0].Kind, curves[0].Rows})
			}
		}
	}
	g := Grid{Title: "Share of jobs that wait longer than", Plot: true, Columns: []Column{{Name: "wait (" + x.Unit + ")", Numeric: true}, {}}}
	for _, c := range shown {
		g.Columns = append(g.Columns, Column{Name: Source(c.Method), Numeric: true})
	}
	rows := slices.DeleteFunc(slices.Clone(main.Rows), func(row result.Row) bool { return row.Value.Float() > 1-1e-3*(1-main.Rows[0].Value.Float()) })
	if len(rows) < 2 || rows[0].Value.Float() >= 1 {
		return Grid{}
	}
	// Where there are enough, only the times for which every side has a figure.
	if common := slices.DeleteFunc(slices.Clone(rows), func(row result.Row) bool {
		return slices.ContainsFunc(shown, func(c Curve) bool { return math.IsNaN(c.at(row.At.Float())) })
	}); len(common) >= plotLines-2 && common[0].At == rows[0].At {
		rows = common
	}
	lines := min(plotLines, len(rows))
	for i := range lines {
		row := rows[i*(len(rows)-1)/(lines-1)]
		line := []Cell{{Text: Round(row.At.Float(), estimateDigits)}, {Text: bar((1 - row.Value.Float()) / (1 - rows[0].Value.Float()))}}
		for _, c := range shown {
			text := ""
			if share := 1 - c.at(row.At.Float()); !math.IsNaN(share) {
				// A lower bound on the distribution is an upper bound on its tail.
				text = map[result.Kind]string{result.LowerBound: "≤ ", result.Approximation: "≈ "}[c.Kind] + percent(share)
			}
			line = append(line, Cell{Text: text})
		}
		g.Lines = append(g.Lines, line)
	}
	return g
}

func percent(share float64) string {
	if share < 1e-4 && share > 1e-6 {
		return Round(100*share, 1) + "%"
	}
	return strconv.FormatFloat(100*max(share, 0), 'f', 2, 64) + "%"
}

// bar draws a share of the full length, to half a character.
func bar(share float64) string {
	halves := int(math.Round(2 * barLength * min(max(share, 0), 1)))
	return strings.Repeat("█", halves/2) + strings.Repeat("▌", halves%2)
}
