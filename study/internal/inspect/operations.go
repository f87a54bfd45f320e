package inspect

import (
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
	"github.com/lindley-sim/lindley/trace"
)

const (
	// Distributions by the number present are listed up to these.
	maxLevels        = 2000
	maxClassLevels   = 200
	maxListedClasses = 50
	// An assumption holds if it is off by no more than this share of the jobs.
	holds = 0.05
)

// totals are the sums of [trace.Counts], in Buzen and Denning's letters.
type totals struct {
	*trace.Counts
	a, c float64 // arrivals and completions
	t, w float64 // the length of the window, and the integral of the number present
}

func (in *inspection) totalsOf(counts *trace.Counts) totals {
	sum := totals{Counts: counts, t: in.seen.Until - in.seen.From}
	for n, time := range counts.Time {
		sum.a += float64(counts.Arrivals[n])
		sum.c += float64(counts.Completions[n])
		sum.w += float64(float64(n) * time)
	}
	return sum
}

// addOperations adds the operational figures of every class.
func (in *inspection) addOperations() {
	servers := in.table.Rows // which has been counted, and does not lead
	in.table.Rows = nil
	all := in.totalsOf(&in.seen.All)
	classes := replay.Feed{Trace: in.trace}.Classes()
	in.addMeans(result.All, all)
	in.table.Rows = append(in.table.Rows, servers...)
	for i, class := range classes {
		in.addMeans(class, in.totalsOf(&in.seen.ByClass[i]))
	}
	if !in.timed {
		in.note("the log does not say how long jobs stayed, so only their arrivals are described")
		return
	}
	for _, at := range tabulate.Points(&all.Wait) {
		if in.trace.HasWait && all.c > 0 {
			in.add(result.All, "wait_cdf", all.Wait.CDF(at)).At = result.Of(at)
		}
	}
	in.judgeAssumptions(all)
	if !in.addLevels(result.All, all, maxLevels) {
		in.note("left out the distributions of the number present: it goes beyond %d", maxLevels)
	}
	for i, class := range classes {
		if len(classes) <= maxListedClasses {
			in.addLevels(class, in.totalsOf(&in.seen.ByClass[i]), maxClassLevels)
		}
	}
}

func (in *inspection) addMeans(class string, sum totals) {
	add := func(metric string, value float64) { in.add(class, metric, value) }
	add("completions", sum.c)
	add("throughput", sum.c/sum.t)
	add("arrivals", sum.a)
	add("arrival_rate", sum.a/sum.t)
	if !in.timed {
		return
	}
	if in.trace.HasService {
		add("utilization", in.utilization(sum.Work/sum.t))
		add("busy_mean", sum.Work/sum.t)
		add("service_mean", sum.Service/sum.c)
	}
	add("jobs_mean", sum.w/sum.t)
	add("jobs_max", float64(len(sum.Time)-1))
	found := 0.0
	for n, arrivals := range sum.Arrivals {
		found += float64(float64(n) * float64(arrivals))
	}
	add("jobs_seen_mean", found/sum.a)
	if in.trace.HasWait {
		add("queue_mean", sum.Waiting/sum.t)
		in.addTimes(class, "wait", sum.Waiting/sum.c, &sum.Wait)
	}
	in.addTimes(class, "response", sum.w/sum.c, &sum.Response)
}

func (in *inspection) addTimes(class, name string, mean float64, times *stats.Sketch) {
	in.add(class, name+"_mean", mean)
	for _, percent := range []int{50, 90, 95, 99} {
		in.add(class, fmt.Sprintf("%s_p%d", name, percent), times.Quantile(float64(percent)/100))
	}
	in.add(class, name+"_max", times.Max())
}

// addLevels adds what goes by the number present, and reports whether that stays within a limit.
func (in *inspection) addLevels(class string, sum totals, limit int) bool {
	most := len(sum.Time) - 1
	if most > limit {
		return false
	}
	list := func(metric string, first, last int, of func(n int) float64) {
		for n := first; n <= last; n++ {
			in.add(class, metric, of(n)).At = result.Of(float64(n))
		}
	}
	list("jobs_pmf", 0, most, func(n int) float64 { return sum.Time[n] / sum.t })
	list("jobs_seen_pmf", 0, most-1, func(n int) float64 { return float64(sum.Arrivals[n]) / sum.a })
	list("jobs_left_pmf", 0, most-1, func(n int) float64 { return float64(sum.Completions[n]) / sum.c })
	list("arrival_function", 0, most-1, func(n int) float64 { return float64(sum.Arrivals[n]) / sum.Time[n] })
	list("service_function", 1, most, func(n int) float64 { return sum.Time[n] / float64(sum.Completions[n-1]) })
	return true
}

// judgeAssumptions says how far those of the usual formulas hold. Each figure is
// the share of the jobs that would have to move for it to hold exactly.
func (in *inspection) judgeAssumptions(sum totals) {
	most := len(sum.Time) - 1
	in.judge("flow_imbalance", math.Abs(sum.a-sum.c)/max(sum.a, sum.c),
		fmt.Sprintf("%s arrived and %s completed", replay.Count(sum.a, "job"), result.Of(sum.c)),
		"what arrivals see is not what completions leave; widen the window")
	in.judge("arrival_inhomogeneity", distance(sum.Arrivals[:most], sum.Time[:most]),
		"the rate of arrivals Y(n) is held to be the same however many are present",
		"arrivals come in bursts, or are held back as the queue grows")
	if in.servers == 0 || slices.Contains(in.trace.Fields, "size") {
		return // the number present does not tell how many are served
	}
	serving := make([]float64, most)
	for n := range serving {
		serving[n] = min(float64(n+1), in.servers) * sum.Time[n+1]
	}
	in.judge("service_inhomogeneity", distance(sum.Completions[:most], serving),
		"the time between completions S(n) is held to depend only on the servers busy",
		"service is not like an exponential one, or changes with the load")
}

// distance returns the total variation between two distributions given as weights.
func distance(counts []int64, times []float64) float64 {
	var count, time, apart float64
	for n := range counts {
		count, time = count+float64(counts[n]), time+times[n]
	}
	for n := range counts {
		apart += math.Abs(float64(counts[n])/count - times[n]/time)
	}
	return apart / 2
}

func (in *inspection) judge(metric string, off float64, what, consequence string) {
	if math.IsNaN(off) {
		return
	}
	row := in.add(result.All, metric, off)
	check := result.Check{
		Class: row.Class, Resource: row.Resource, Metric: metric, Method: row.Method, Kind: row.Kind,
		Verdict: result.Pass, Reason: fmt.Sprintf("%s: off by %s%% of the jobs", what, replay.Figure(100*off)),
	}
	if off > holds {
		check.Verdict, check.Reason = result.Differs, check.Reason+"; "+consequence
	}
	in.table.Checks = append(in.table.Checks, check)
}
