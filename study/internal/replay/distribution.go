package replay

import (
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

const waitCDF = "wait_cdf"

// Two distributions agree if no share of the jobs greater than this lies between them.
const (
	recordedGap = 0.02
	formulaGap  = 0.05
)

// points returns the waits at which every distribution of the replay is shown.
func (p *playback) points() []float64 {
	points := tabulate.Points(&p.sample.Total().System.All.Wait)
	if p.recorded != nil && p.survey.recorded.waits {
		points = append(points, tabulate.Points(&p.recorded.System.All.Wait)...)
	}
	slices.Sort(points)
	return slices.Compact(points)
}

// addDistributions adds that of the wait for each class: replayed, and recorded.
func (p *playback) addDistributions() {
	samples := []*tabulate.Sample{p.sample}
	if p.recorded != nil && p.survey.recorded.waits {
		samples = append(samples, tabulate.Of(p.recorded, Recorded, result.Measured))
	}
	classes, points := append([]string{result.All}, p.feed.Classes()...), p.points()
	if p.Scenario != nil {
		classes = append(classes[:1], p.sample.Total().Classes...)
	}
	for _, sample := range samples {
		for _, class := range classes {
			var rows []result.Row
			for _, at := range points {
				row, ok := sample.Row(tabulate.Key{Class: class, Resource: result.System, Metric: waitCDF, At: result.Of(at)})
				if ok && row.Value.Defined() {
					rows = append(rows, row)
				}
			}
			p.table.Rows = append(p.table.Rows, rows...)
			if sample.Method == Recorded && class == result.All {
				check, _ := p.judgeDistribution(rows, recordedGap)
				p.table.Checks = append(p.table.Checks, p.explainByRecord(check))
			}
		}
	}
}

// addDistribution adds a formula's distribution of the wait.
func (f *prediction) addDistribution(method string, kind result.Kind, tail analytic.Tail) {
	var rows []result.Row
	for _, at := range f.points {
		row := systemRow(result.All, waitCDF, method, kind, 1-tail.Exceeds(at))
		row.At = result.Of(at)
		rows = append(rows, row)
	}
	f.distributions = append(f.distributions, rows)
}

// judgeDistribution gives the verdict on the largest gap between the replay and
// the rows of one distribution, and returns the row at which that lies.
func (p *playback) judgeDistribution(rows []result.Row, tolerance float64) (result.Check, result.Row) {
	waits := &p.sample.Total().System.All.Wait
	var widest, worst result.Row
	gap, beyond := -1.0, -1.0
	for _, row := range rows {
		at, share := row.At.Float(), row.Value.Float()
		// Logs round their times, so a step of the distribution may stand a little to either side.
		shift := float64(2*stats.SketchError*at) + p.slack()
		plain, sure := share-waits.CDF(at), share-waits.CDF(at+shift)
		if row.Kind != result.LowerBound {
			plain, sure = math.Abs(plain), max(sure, waits.CDF(at-shift)-share)
		}
		if plain > gap {
			gap, widest = plain, row
		}
		if sure > beyond {
			beyond, worst = sure, row
		}
	}
	first := rows[0]
	check := result.Check{Class: first.Class, Resource: first.Resource, Metric: waitCDF, Method: first.Method, Kind: first.Kind, Verdict: result.Pass}
	if beyond > tolerance {
		check.Verdict, widest = result.Differs, worst
	}
	replayed, other := waits.CDF(widest.At.Float()), widest.Value.Float()
	check.Reason = fmt.Sprintf("the largest gap is %s: %s%% of the replayed waits are within %s %s, against %s%%",
		Figure(math.Abs(replayed-other)), Figure(100*replayed), widest.At, p.table.TimeUnit, Figure(100*other))
	switch {
	case first.Kind == result.LowerBound && gap <= 0:
		check.Reason = "the replayed waits are within the bound at every point"
	case check.Verdict == result.Pass && gap > tolerance:
		check.Reason += fmt.Sprintf(", but it closes within %v%% of the mean response", 100*negligible)
	}
	return check, widest
}
