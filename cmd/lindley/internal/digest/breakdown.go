package digest

import (
	"cmp"
	"slices"

	"github.com/lindley-sim/lindley/sim/result"
)

// classes gives a line to each class, if there are several.
func (x *Index) classes() Grid {
	g := Grid{Title: "By class, times in " + x.Unit, Detail: true}
	if len(x.Classes) < 2 {
		return g
	}
	metrics := []string{"throughput", "wait_mean", "wait_p95", "response_mean", "response_p95", "miss_ratio", "loss_ratio"}
	x.breakDown(&g, x.Classes, metrics, func(class, metric string) *Figure { return x.Find(class, result.System, metric) })
	return g
}

// resources gives a line to each station and pool, unless one is the whole system.
func (x *Index) resources() Grid {
	g := Grid{Title: "By resource, per visit, times in " + x.Unit, Detail: true}
	if len(x.Resources) < 2 {
		return g
	}
	// Where a terminal cannot show them all, the busiest matter most.
	names := slices.Clone(x.Resources)
	if len(names) > DetailLines {
		busy := func(name string) float64 {
			if row := x.Find(result.All, name, "utilization").Best(); row != nil {
				return row.Value.Float()
			}
			return 0
		}
		slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(busy(b), busy(a)) })
	}
	metrics := []string{"utilization", "throughput", "jobs_mean", "service_mean", "wait_mean", "wait_p95", "loss_ratio"}
	x.breakDown(&g, names, metrics, func(resource, metric string) *Figure { return x.Find(result.All, resource, metric) })
	return g
}

// devices says where the time of each device went.
func (x *Index) devices() Grid {
	g := Grid{Title: "By device, per visit, times in " + x.Unit, Detail: true}
	metrics := []string{"seek_mean", "rotation_mean", "transfer_mean", "overhead_mean", "bus_wait_mean", "switches_mean"}
	find := func(resource, metric string) *Figure { return x.Find(result.All, resource, metric) }
	names := slices.DeleteFunc(slices.Clone(x.Resources), func(name string) bool {
		return !slices.ContainsFunc(metrics, func(metric string) bool { return find(name, metric).Best() != nil })
	})
	x.breakDown(&g, names, metrics, find)
	return g.Without(len(g.Columns) - 1) // the verdicts are those of the resources
}

// DetailLines is how many lines of a detailed grid a terminal shows.
const DetailLines = 24

func (x *Index) breakDown(g *Grid, names, metrics []string, find func(name, metric string) *Figure) {
	g.Columns, g.Lines = []Column{{Prose: true}}, make([][]Cell, len(names))
	for i, name := range names {
		g.Lines[i] = []Cell{{Text: name}}
	}
	column := func(c Column, cell func(name string) Cell) {
		g.Columns = append(g.Columns, c)
		for i, name := range names {
			g.Lines[i] = append(g.Lines[i], cell(name))
		}
	}
	for _, metric := range metrics {
		if !slices.ContainsFunc(names, func(name string) bool { return !find(name, metric).idle() }) {
			continue
		}
		spare := map[string]int{"response_p95": 1, "service_mean": 1}[metric]
		column(Column{Name: Label(metric), Numeric: true, Spare: spare}, func(name string) Cell {
			return Cell{Text: find(name, metric).Brief(estimateDigits)}
		})
		if metric != "wait_mean" && metric != "wait_p95" {
			continue
		}
		column(Column{Name: "(recorded)", Numeric: true}, func(name string) Cell {
			if f := find(name, metric); f.Estimate != nil {
				return Cell{valueOf(f.Recorded, estimateDigits), f.match()}
			}
			return Cell{}
		})
	}
	column(Column{Name: "verdict", Spare: 2}, func(name string) Cell {
		var worst result.Verdict
		for _, metric := range leading() {
			for _, check := range find(name, metric).checks {
				worst = worse(worst, check.Verdict)
			}
		}
		return verdictCell(worst)
	})
}

// cases gives a line to each other set of parameters for which values are expected.
func cases(checks []result.Check) Grid {
	g := Grid{Title: "Other cases", Detail: true, Columns: []Column{{Name: "with", Prose: true}, {Name: "outcome"}}}
	var points []string
	byPoint := map[string][]result.Check{}
	for _, check := range checks {
		if point := Point(check.Params); point != "" {
			if byPoint[point] == nil {
				points = append(points, point)
			}
			byPoint[point] = append(byPoint[point], check)
		}
	}
	for _, point := range points {
		g.Lines = append(g.Lines, []Cell{{Text: point}, Outcome(byPoint[point])})
	}
	return g
}

// experiments lists the estimates of the whole system that come from other runs than the main one.
func (x *Index) experiments() Grid {
	return x.others("Side experiments", func(f *Figure, method string) (string, bool) { return method, f.depth() == 0 && method != fitted })
}

func (x *Index) fits() Grid {
	return x.others("Fitted values", func(_ *Figure, method string) (string, bool) { return "", method == fitted })
}

// others lists the estimates that pick accepts, under the names that it gives.
func (x *Index) others(title string, pick func(f *Figure, method string) (string, bool)) Grid {
	g := Grid{Title: title, Detail: true, Columns: []Column{{Prose: true}, {Name: "method", Prose: true}, {Name: "value", Numeric: true}, {}}}
	for _, f := range x.figures {
		heading := f.heading(x.Unit)
		for _, row := range f.Others {
			if name, ok := pick(f, row.Method); ok && row.Kind == result.Estimate && row.Method != expected {
				g.Lines = append(g.Lines, []Cell{{Text: heading}, {Text: name}, {Text: valueOf(&row, estimateDigits)}, {Text: margin(&row)}})
				heading = ""
			}
		}
	}
	return g
}
