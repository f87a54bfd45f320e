package digest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
)

// shownStates is how many queue lengths get a line.
const shownStates = 10

// Windows returns the rows of one method that follow a metric of the whole system through time.
func Windows(t *result.Table, method, metric string) []result.Row {
	var rows []result.Row
	for _, row := range t.Rows {
		if row.From.Defined() && !row.At.Defined() && row.Method == method && row.Metric == metric && row.Class == result.All && row.Resource == result.System {
			rows = append(rows, row)
		}
	}
	return rows
}

// measuredCurve returns the recorded rows of a function of the whole system.
func measuredCurve(t *result.Table, metric string) Curve {
	if curves := Curves(t, result.All, result.System, metric); len(curves) > 0 {
		return curves[0]
	}
	return Curve{}
}

// workload explains the figures that say how far a trace is from what formulas assume.
func (x *Index) workload(t *result.Table) Grid {
	g := Grid{Title: "The workload", Columns: []Column{{Prose: true}, {Name: "value", Numeric: true}, {Name: "holds?"}, {Name: "for comparison", Spare: 1}}}
	add := func(name, value string, verdict result.Verdict, comparison string) {
		if value != "" {
			g.Lines = append(g.Lines, []Cell{{Text: name}, {Text: value}, verdictCell(verdict), {Text: comparison}})
		}
	}
	single := func(metric, comparison string) {
		f := x.Find(result.All, result.System, metric)
		add(Label(metric), valueOf(f.Recorded, 3), f.match(), comparison)
	}
	single("gap_scv", "1 for Poisson arrivals")
	add("correlation of successive gaps", Round(measuredCurve(t, "gap_autocorrelation").at(1), 2), "", "0 if independent")
	if rows := measuredCurve(t, "arrival_dispersion").Rows; len(rows) > 0 {
		last := rows[len(rows)-1]
		add("dispersion of arrivals over "+x.spoken("wait_mean", last.At.Float()), valueOf(&last, 3), "", "1 for Poisson arrivals, more if bursty")
	}
	single("service_scv", "1 if exponential, 0 if constant")
	add("correlation of successive services", Round(measuredCurve(t, "service_autocorrelation").at(1), 2), "", "0 if independent")
	single("service_tail_index", "below 2 the tail is heavy")
	for _, row := range measuredCurve(t, "service_tail_share").Rows {
		top := row.At.Float()
		add("work in the longest "+Amount(row.Metric, top, 2)+" of jobs", valueOf(&row, 3), "", Amount(row.Metric, top*(1-math.Log(top)), 2)+" if exponential")
	}
	single("flow_imbalance", "0 if as many leave as arrive")
	single("arrival_inhomogeneity", "0 if arrivals ignore the queue")
	single("service_inhomogeneity", "0 if service ignores the queue")
	return g
}

// ofWorkload reports whether workload has a metric in hand.
func ofWorkload(metric string) bool {
	return slices.Contains([]string{
		"gap_scv", "service_scv", "service_tail_index", "flow_imbalance", "arrival_inhomogeneity", "service_inhomogeneity",
	}, metric)
}

// states is Buzen and Denning's table: three views of the queue length, and the rates at each.
func (x *Index) states(t *result.Table) Grid {
	g := Grid{Title: "By the number of jobs present", Columns: []Column{{Name: "n", Numeric: true}}}
	present := measuredCurve(t, "jobs_pmf")
	if len(present.Rows) == 0 {
		return g
	}
	// The lines lie about the commonest length.
	mode := slices.MaxFunc(present.Rows, byValue)
	first := max(0, int(mode.At.Float())-shownStates/2)
	for n := first; n < first+shownStates && float64(n) <= present.Rows[len(present.Rows)-1].At.Float(); n++ {
		g.Lines = append(g.Lines, []Cell{{Text: fmt.Sprint(n)}})
	}
	for _, c := range [][2]string{
		{"jobs_pmf", "share of time"}, {"jobs_seen_pmf", "of arrivals"}, {"jobs_left_pmf", "of departures"},
		{"arrival_function", "Y(n), arrivals /" + x.Unit}, {"service_function", "S(n), " + x.Unit + " per departure"},
	} {
		g.Columns = append(g.Columns, Column{Name: c[1], Numeric: true})
		curve := measuredCurve(t, c[0])
		for i := range g.Lines {
			g.Lines[i] = append(g.Lines[i], Cell{Text: Amount(c[0], curve.at(float64(first+i)), 3)})
		}
	}
	return g
}

// Followed lists the metrics that inspect gives for slices of time.
func Followed() []string { return []string{"arrival_rate", "utilization", "jobs_mean", "wait_mean"} }

func (x *Index) overTime(t *result.Table) Grid {
	g := Grid{Title: "Over time", Plot: true, Columns: []Column{{}, {Name: "from first to last"}, {Name: "least", Numeric: true}, {Name: "most", Numeric: true}}}
	slots := Windows(t, "recorded", "arrival_rate")
	for _, metric := range Followed() {
		values := map[result.Number]float64{}
		least, most := math.Inf(1), 0.0
		for _, row := range Windows(t, "recorded", metric) {
			if row.Value.Defined() {
				values[row.From], least, most = row.Value.Float(), min(least, row.Value.Float()), max(most, row.Value.Float())
			}
		}
		if len(values) < 2 || most == 0 || math.IsInf(most, 1) {
			continue
		}
		var line strings.Builder
		for _, slot := range slots {
			if value, ok := values[slot.From]; ok {
				line.WriteRune('▁' + rune(math.Round(7*max(0, value)/most)))
			} else {
				line.WriteRune('·')
			}
		}
		g.Lines = append(g.Lines, []Cell{{Text: Heading(metric, x.Unit)}, {Text: line.String()}, {Text: Amount(metric, least, 3)}, {Text: Amount(metric, most, 3)}})
	}
	return g
}

func (x *Index) regimes(t *result.Table) Grid {
	g := Grid{Title: "Regimes of the workload", Detail: true, Columns: []Column{
		{Name: "from (" + x.Unit + ")", Numeric: true}, {Name: "lasting", Numeric: true},
		{Name: Heading("arrival_rate", x.Unit), Numeric: true}, {Name: Heading("service_mean", x.Unit), Numeric: true},
	}}
	rates, services := Windows(t, "regime", "arrival_rate"), Windows(t, "regime", "service_mean")
	if len(rates) < 2 {
		return g
	}
	for _, rate := range rates {
		var service *result.Row
		if i := slices.IndexFunc(services, func(row result.Row) bool { return row.From == rate.From }); i >= 0 {
			service = &services[i]
		}
		g.Lines = append(g.Lines, []Cell{
			{Text: Round(rate.From.Float(), exactDigits)}, {Text: x.spoken("wait_mean", rate.Until.Float()-rate.From.Float())},
			{Text: valueOf(&rate, estimateDigits)}, {Text: valueOf(service, estimateDigits)},
		})
	}
	return g
}
