package inspect

import (
	"context"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

// The window is cut into equal slices: up to maxSlices, with jobsPerSlice on average.
const (
	maxSlices    = 40
	jobsPerSlice = 25
)

// A slice has the totals of one part of the window.
type slice struct{ arrivals, completions, waits, present, work float64 }

// addLoad adds the load over time.
func (in *inspection) addLoad(ctx context.Context) error {
	from, until := in.seen.From, in.seen.Until
	parts := make([]slice, min(maxSlices, int(in.totalsOf(&in.seen.All).a)/jobsPerSlice))
	length := (until - from) / float64(len(parts))
	if len(parts) < 2 || !(in.trace.Origin+from+length/2 > in.trace.Origin+from) {
		return nil
	}
	index := func(time float64) int { return int(min(max(0, (time-from)/length), float64(len(parts)-1))) }
	spread := func(start, end float64, enter func(s *slice, time float64)) {
		for i := index(start); i <= index(end); i++ {
			edge := from + float64(float64(i)*length)
			enter(&parts[i], max(0, min(end, edge+length)-max(start, edge)))
		}
	}
	size := slices.Index(in.trace.Fields, "size")
	err := in.trace.Each(ctx, func(r *trace.Record) {
		wait, service, response := r.Times()
		end, units := r.Arrival+response, 1.0
		if size >= 0 && !math.IsNaN(r.Fields[size]) {
			units = r.Fields[size]
		}
		if r.Arrival >= from && r.Arrival <= until {
			parts[index(r.Arrival)].arrivals++
			parts[index(r.Arrival)].waits += wait
		}
		if end >= from && end <= until {
			parts[index(end)].completions++
		}
		spread(r.Arrival, end, func(s *slice, time float64) { s.present += time })
		spread(r.Arrival+wait, r.Arrival+wait+service, func(s *slice, time float64) { s.work += float64(units * time) })
	})
	for i, s := range parts {
		add := func(metric string, value float64) {
			in.addSlice(replay.Recorded, metric, from+float64(float64(i)*length), from+float64(float64(i+1)*length), value)
		}
		add("arrival_rate", s.arrivals/length)
		if in.timed {
			add("throughput", s.completions/length)
			add("jobs_mean", s.present/length)
		}
		if in.trace.HasService {
			add("utilization", in.utilization(s.work/length))
		}
		if in.trace.HasWait {
			add("wait_mean", s.waits/s.arrivals)
		}
	}
	return err
}
