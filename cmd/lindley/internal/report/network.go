package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/chart"
	"github.com/lindley-sim/lindley/sim/result"
)

// Beyond these sizes a picture cannot be read.
const (
	maxBars  = 30
	maxNodes = 40
	maxEdges = 120
)

func (r *report) utilization(resource string) float64 {
	if row := r.index.Find(result.All, resource, "utilization").Best(); row != nil {
		return row.Value.Float()
	}
	return math.NaN()
}

func (r *report) drawUtilization() {
	names := slices.DeleteFunc(slices.Clone(r.index.Resources), func(name string) bool { return math.IsNaN(r.utilization(name)) })
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(r.utilization(b), r.utilization(a)) })
	caption := "The share of each resource's capacity that is in use, busiest first."
	if len(names) > maxBars {
		caption += fmt.Sprintf(" The other %d are left out.", len(names)-maxBars)
		names = names[:maxBars]
	}
	labels := names
	if len(names) == 0 && r.isQueue() && !math.IsNaN(r.utilization(result.System)) {
		names, labels = []string{result.System}, []string{"servers"}
	}
	bars := chart.BarSet{Colour: chart.Blue}
	for _, name := range names {
		bars.Values = append(bars.Values, r.utilization(name))
		bars.Texts = append(bars.Texts, r.index.Find(result.All, name, "utilization").Brief(3))
	}
	r.add("Utilization by resource", caption, chart.Bars(r.axis("utilization"), labels, bars))
}

func (r *report) drawNetwork() {
	g := &graph{report: r, places: map[string]int{}}
	switch {
	case r.model() != nil:
		g.follow(r.model())
	case r.isQueue():
		g.followQueue()
	}
	if len(g.nodes) > maxNodes || len(g.edges) > maxEdges {
		r.remark("There is no diagram, since the network has too many places and routes to be read in one.")
		return
	}
	r.add("The network", "Stations are boxes and pools are dashed, each shaded to its utilization. The bottleneck has a heavy outline.",
		chart.Diagram(g.nodes, g.edges))
}
