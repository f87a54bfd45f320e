package tabulate

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/sim/network"
)

// A metric is one of the figures that every class has at every place.
type metric struct {
	name     string
	estimate func(s *Sample, at cell) Estimate
}

// metrics is in the order of the rows.
var metrics = [...]metric{
	{"completions", meanCompletions},
	{"throughput", func(s *Sample, at cell) Estimate { return s.termRatio(at, amount, completions, duration) }},
	{"utilization", utilization},
	{"jobs_mean", func(s *Sample, at cell) Estimate { return s.termRatio(at, amount, presentTime, duration) }},
	{"queue_mean", func(s *Sample, at cell) Estimate { return s.partOf(at, waitingTime, presentTime, duration) }},
	{"service_mean", func(s *Sample, at cell) Estimate { return s.termRatio(at, amount, serviceSum, completions) }},
	{"wait_mean", func(s *Sample, at cell) Estimate { return s.partOf(at, waitSum, responseSum, completions) }},
	{"wait_p50", func(s *Sample, at cell) Estimate { return s.quantile(at, waits, 0.5) }},
	{"wait_p90", func(s *Sample, at cell) Estimate { return s.quantile(at, waits, 0.9) }},
	{"wait_p95", func(s *Sample, at cell) Estimate { return s.quantile(at, waits, 0.95) }},
	{"wait_p99", func(s *Sample, at cell) Estimate { return s.quantile(at, waits, 0.99) }},
	{"wait_max", func(s *Sample, at cell) Estimate { return s.greatest(at, waits) }},
	{"response_mean", func(s *Sample, at cell) Estimate { return s.termRatio(at, amount, responseSum, completions) }},
	{"response_p50", func(s *Sample, at cell) Estimate { return s.quantile(at, responses, 0.5) }},
	{"response_p90", func(s *Sample, at cell) Estimate { return s.quantile(at, responses, 0.9) }},
	{"response_p95", func(s *Sample, at cell) Estimate { return s.quantile(at, responses, 0.95) }},
	{"response_p99", func(s *Sample, at cell) Estimate { return s.quantile(at, responses, 0.99) }},
	{"response_max", func(s *Sample, at cell) Estimate { return s.greatest(at, responses) }},
	{"slowdown_mean", func(s *Sample, at cell) Estimate { return s.termRatio(at, amount, slowdownSum, served) }},
	{"miss_ratio", func(s *Sample, at cell) Estimate { return s.termRatio(at, share, missed, judged) }},
	{"loss_ratio", func(s *Sample, at cell) Estimate { return s.termRatio(at, share, lost, departures) }},
}

// Metrics returns the names of the figures that every class has at every place.
func Metrics() []string {
	names := make([]string, len(metrics))
	for i, m := range metrics {
		names[i] = m.name
	}
	return names
}

// Estimate returns a figure, and false if the sample has none of that name.
func (s *Sample) Estimate(key Key) (Estimate, bool) {
	at, ok := s.locate(key.Class, key.Resource)
	if !ok {
		return Estimate{}, false
	}
	own := slices.IndexFunc(s.usages()[at.place].Metrics, func(m network.Metric) bool {
		name, point := standalone.SplitPoint(m.Name)
		return name == key.Metric && point == key.At
	})
	if own >= 0 && at.class == 0 {
		return s.ownMetric(at, own), true
	}
	if jobless(s.usages()[at.place]) {
		return Estimate{}, false
	}
	if key.At.Defined() {
		return s.point(at, key.Metric, key.At.Float())
	}
	for _, m := range metrics {
		if m.name == key.Metric {
			return m.estimate(s, at), true
		}
	}
	return Estimate{}, false
}

func meanCompletions(s *Sample, at cell) Estimate {
	e := s.termRatio(at, amount, completions, length)
	mean := float64(s.totals(at).Completions) / float64(s.Replications)
	if e.Value > 0 {
		e.spread.StdErr *= mean / e.Value
	}
	e.Value = mean
	return e
}

func utilization(s *Sample, at cell) Estimate {
	// The system has that of its busiest resource, and a device of several parts that of its busiest part.
	if u := s.usages()[at.place]; at.place == 0 {
		at.place = s.busiest("")
	} else if !limited(u) {
		at.place = cmp.Or(s.busiest(u.Name+"."), at.place)
	}
	e := s.termRatio(at, share, busyTime, capacity)
	if !limited(s.usages()[at.place]) {
		e.Value = math.NaN()
	}
	return e
}

func limited(u *network.Usage) bool { return u.Capacity > 0 && !math.IsInf(u.Capacity, 1) }

// partOf estimates a ratio whose top is a part of a whole, as wait is of response.
func (s *Sample) partOf(at cell, part, whole, bottom term) Estimate {
	unit := s.termRatio(at, amount, whole, bottom).Value
	e := s.termRatio(at, amount, part, bottom)
	e.unit = unit
	return e
}

// ownMetric estimates a figure that a device or a model adds.
func (s *Sample) ownMetric(at cell, i int) Estimate {
	shape := amount
	if name, point := standalone.SplitPoint(s.usages()[at.place].Metrics[i].Name); point.Defined() || strings.HasSuffix(name, "_ratio") {
		shape = share
	}
	e := s.ratio(at, shape, func(g *digest) (float64, float64) {
		list := g.places[at.place].metrics
		if i >= len(list) {
			return 0, 0
		}
		if list[i].Top < 0 {
			shape = signed
		}
		return list[i].Top, list[i].Bottom
	})
	e.shape = shape
	return e
}
