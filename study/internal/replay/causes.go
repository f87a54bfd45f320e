package replay

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

const (
	// A trace that meets a formula's assumptions may miss it by so many
	// standard deviations of the shuffled replays.
	chance = 3
	// A cause is named if it accounts for this share of a miss.
	notable = 0.15
)

// A cause is one way in which a trace breaks an assumption.
type cause struct {
	what string
	adds float64 // to the mean wait; negative if it shortens it
}

// assumed returns the variant whose arrivals are as a method assumes.
func assumed(method string) variant {
	if method == "allen-cunneen" || method == "kingman" || method == "kingman-tail" {
		return shuffledAll
	}
	return poissonArrivals
}

// spread returns the mean and the standard deviation of a figure over the rounds of a variant.
func (e *experiment) spread(v variant, key tabulate.Key) (mean, deviation float64) {
	var values []float64
	for _, t := range e.tallies[v] {
		estimate, _ := tabulate.Of(t, Method, result.Estimate).Estimate(key)
		values = append(values, estimate.Value)
	}
	return stat.MeanStdDev(values, nil)
}

// withinChance reports whether a trace that met a formula's assumptions could
// miss it by as much, for being no longer than this one.
func (p *playback) withinChance(e *experiment, formula result.Row) bool {
	got, want := p.replayed(formula).Value.Float(), formula.Value.Float()
	mean, deviation := e.spread(assumed(formula.Method), tabulate.KeyOf(formula))
	deviation *= math.Sqrt(float64(len(e.stretch.Jobs)) / p.survey.services[0])
	if formula.Metric == waitCDF || formula.Metric == "miss_ratio" {
		return math.Abs(got-want) <= chance*deviation
	}
	return math.Abs(math.Log(got/want)) <= chance*deviation/mean
}

// causes splits the gap between the replay's mean wait and the one that a
// method assumes, leaving out the parts that are no greater than chance.
func (p *playback) causes(e *experiment, f *prediction, method string) (causes []cause) {
	var waits, noise [variants]float64
	for v := range variants {
		waits[v], noise[v] = e.spread(v, tabulate.Key{Class: result.All, Resource: result.System, Metric: "wait_mean"})
	}
	step := func(v variant) float64 {
		if part := waits[v-1] - waits[v]; math.Abs(part) > 2*noise[v] {
			return part
		}
		return 0
	}
	bursts, drift := step(shuffledNearby), step(shuffledAll)
	if rest := p.sample.Total().System.All.Wait.Mean() - waits[unchanged]; math.Abs(e.pace-1) > 0.05 && rest > 2*noise[shuffledAll] {
		drift += rest // the stretch is not like the rest of the trace
	}
	if assumed(method) == poissonArrivals {
		bursts += step(poissonArrivals)
	}
	causes = []cause{
		{"correlated service", step(shuffledServices)},
		{fmt.Sprintf("a load that drifts over more than %d jobs", e.neighbours()), drift},
		{f.ofArrivals(bursts), bursts},
	}
	if rest := waits[assumed(method)] - f.meanBy(method); math.Abs(rest) > noise[assumed(method)] {
		switch method {
		case "mmc":
			causes = append(causes, cause{f.ofService(), rest})
		case "allen-cunneen":
			causes = append(causes, cause{"the shapes of gaps and service beyond their two moments", rest})
		}
	}
	return causes
}

// causesByMoments serves where nothing was shuffled. It takes gaps and services
// for independent, and so can only blame their variability.
func (f *prediction) causesByMoments(method string) []cause {
	if assumed(method) != poissonArrivals {
		return nil
	}
	half := f.meanBy("mmc") / 2
	causes := []cause{{f.ofArrivals(f.ArrivalSCV - 1), half * (f.ArrivalSCV - 1)}}
	if method == "mmc" {
		causes = append(causes, cause{f.ofService(), half * (f.ServiceSCV - 1)})
	}
	return causes
}

func (f *prediction) ofArrivals(effect float64) string {
	if effect < 0 {
		return "regular arrivals (SCV " + Figure(f.ArrivalSCV) + ")"
	}
	return "bursty arrivals (SCV " + Figure(f.ArrivalSCV) + ")"
}

func (f *prediction) ofService() string {
	switch scv := " (SCV " + Figure(f.ServiceSCV) + ")"; {
	case f.ServiceSCV > 2:
		return "a heavy tail of service" + scv
	case f.ServiceSCV < 1:
		return "even service" + scv
	default:
		return "service that is not exponential" + scv
	}
}

// meanBy returns the mean wait that a method gives, or NaN.
func (f *prediction) meanBy(method string) float64 {
	for _, row := range f.rows {
		if row.Method == method && row.Metric == "wait_mean" && row.Class == result.All {
			return row.Value.Float()
		}
	}
	return math.NaN()
}

// blame words the notable causes, greatest first, or returns "".
func blame(causes []cause, timeUnit string) string {
	causes = slices.DeleteFunc(causes, func(c cause) bool { return c.adds == 0 || math.IsNaN(c.adds) })
	slices.SortStableFunc(causes, func(a, b cause) int { return cmp.Compare(math.Abs(b.adds), math.Abs(a.adds)) })
	total := 0.0
	for _, c := range causes {
		total += math.Abs(c.adds)
	}
	var parts []string
	for _, c := range causes {
		if sign := map[bool]string{true: "+"}[c.adds > 0]; math.Abs(c.adds) >= notable*total {
			parts = append(parts, fmt.Sprintf("%s%s %s from %s", sign, Figure(c.adds), timeUnit, c.what))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return "the mean wait has " + strings.Join(parts, ", ")
}
