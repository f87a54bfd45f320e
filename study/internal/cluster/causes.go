package cluster

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

const (
	maxQueues = 40   // classes that get limits or priorities of their own
	trifle    = 0.01 // the share of all the waits below which a cause is not worth a line
)

// An event is the arrival, start or end of a job in the recorded schedule.
type event struct {
	at   float64
	kind int
	job  *trace.Record
	// Just after it:
	busy    float64
	waiting int
}

const (
	ends = iota
	arrives
	starts
)

// schedule returns what the real system did, in order.
func (l Log) schedule() (events []event) {
	for i := range l.Jobs {
		if job := &l.Jobs[i]; job.Wait >= 0 && job.Service > 0 {
			start := job.Arrival + job.Wait
			events = append(events, event{at: job.Arrival, kind: arrives, job: job}, event{at: start, kind: starts, job: job},
				event{at: start + job.Service, kind: ends, job: job})
		}
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.at, b.at), a.kind-b.kind) })
	size, busy, waiting := l.size(), 0.0, 0
	for i, e := range events {
		switch e.kind {
		case arrives:
			waiting++
		case starts:
			waiting, busy = waiting-1, busy+size(e.job)
		case ends:
			busy -= size(e.job)
		}
		events[i].busy, events[i].waiting = busy, waiting
	}
	return events
}

// quantiles returns the distinct values at some shares of a sample, whose weights may be nil.
func quantiles(sample, weights []float64, shares ...float64) (values []float64) {
	if len(sample) == 0 {
		return nil
	}
	stat.SortWeighted(sample, weights)
	for _, share := range shares {
		values = append(values, stat.Quantile(share, stat.Empirical, sample, weights))
	}
	return slices.Compact(values)
}

// candidates returns those that the recorded schedule suggests.
func (l Log) candidates(start Rules) *candidates {
	c, events := new(candidates), l.schedule()
	add := func(kind Kind, apply func(*Rules)) { c[kind] = append(c[kind], candidate{apply: apply}) }
	var waited, held float64
	holdOf := l.field("held", 0)
	for i := range l.Jobs {
		if job := &l.Jobs[i]; job.Wait > 0 {
			waited, held = waited+job.Wait, held+holdOf(job)
		}
	}
	if len(events) == 0 || waited == 0 {
		return c
	}
	if l.holds && held > trifle*waited {
		add(Holds, func(r *Rules) { r.held = true })
	}
	if latency := l.latency(events, float64(start.Servers)); latency*float64(len(l.Jobs)) > trifle*waited {
		add(Latency, func(r *Rules) { r.latency = latency })
	}
	if outages := l.outages(events, float64(start.Servers)); len(outages) > 0 {
		add(Outages, func(r *Rules) { r.outages = outages })
	}
	for _, admission := range []string{"first_fit", "fcfs", "sjf"} {
		add(Order, func(r *Rules) { r.Admission = admission })
	}
	if n := len(l.Classes); n > 1 && n <= maxQueues {
		add(Order, func(r *Rules) { r.Admission, r.ranks = "priority", Ranks(l.Stretch) })
		if limits := l.queueLimits(events); slices.Max(limits) > 0 {
			add(Queues, func(r *Rules) { r.queueServers = limits })
		}
	}
	for windows := l.windows(); len(windows) > 0; windows = windows[1:] {
		add(Hours, func(r *Rules) { r.windows = windows })
	}
	for _, most := range l.userLimits(events, func(*trace.Record) float64 { return 1 }) {
		add(Users, func(r *Rules) { r.userJobs = most })
	}
	for _, most := range l.userLimits(events, l.size()) {
		add(Users, func(r *Rules) { r.userServers = math.Ceil(most) })
	}
	for i, servers := range capacities(events) {
		if servers >= 1 && servers < float64(start.Servers) {
			c[Capacity] = append(c[Capacity], candidate{func(r *Rules) { r.Servers = int(math.Ceil(servers)) }, i == 0})
		}
	}
	return c
}

// capacities returns numbers of servers that were seldom exceeded while jobs waited.
func capacities(events []event) []float64 {
	var levels, weights []float64
	for i, e := range events[:len(events)-1] {
		if time := events[i+1].at - e.at; e.waiting > 0 && time > 0 {
			levels, weights = append(levels, e.busy), append(weights, float64(e.waiting)*time)
		}
	}
	return quantiles(levels, weights, 0.99, 0.9, 0.75)
}

// latency returns the median wait of the jobs that found nobody waiting, and room to start.
func (l Log) latency(events []event, servers float64) float64 {
	const fewest, longest = 10, hour / 4 // anything longer is no scheduler's cycle
	var waits []float64
	size, held := l.size(), l.field("held", 0)
	for _, e := range events {
		if e.kind == arrives && e.waiting == 1 && e.busy+size(e.job) <= servers {
			waits = append(waits, e.job.Wait-held(e.job))
		}
	}
	if median := quantiles(waits, nil, 0.5); len(waits) >= fewest && median[0] <= longest {
		return median[0]
	}
	return 0
}

// outages finds the longest spells in which jobs kept coming and none started,
// though for hours half of the servers were free.
func (l Log) outages(events []event, servers float64) (spells [][2]float64) {
	const shortest, fewest, most = 6 * hour, 3, 8
	var first, idle float64 // since the last start
	came := 0
	for i, e := range events {
		if came > 0 && events[i-1].busy <= servers/2 {
			idle += e.at - events[i-1].at
		}
		switch e.kind {
		case arrives:
			if came++; came == 1 {
				first = e.at
			}
		case starts:
			if came >= fewest && idle >= shortest {
				spells = append(spells, [2]float64{math.Floor(first), math.Floor(e.at)})
			}
			came, idle = 0, 0
		}
	}
	slices.SortStableFunc(spells, func(a, b [2]float64) int { return cmp.Compare(b[1]-b[0], a[1]-a[0]) })
	spells = spells[:min(len(spells), most)]
	slices.SortFunc(spells, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	return spells
}

// usage calls visit at each start, with how much the job's group then has in use.
func usage(events []event, group, amount reader, visit func(job *trace.Record, inUse float64)) {
	inUse := map[float64]float64{}
	for _, e := range events {
		switch g := group(e.job); e.kind {
		case starts:
			inUse[g] += amount(e.job)
			visit(e.job, inUse[g])
		case ends:
			inUse[g] -= amount(e.job)
		}
	}
}

// userLimits returns amounts that a user never or seldom had more of.
func (l Log) userLimits(events []event, amount reader) []float64 {
	var levels []float64
	if l.users {
		usage(events, l.field("user", 0), amount, func(_ *trace.Record, inUse float64) { levels = append(levels, max(1, inUse)) })
	}
	// A limit that holds has many starts at it, and none above.
	limits := quantiles(levels, nil, 1, 0.99)
	if len(limits) == 2 && limits[1] >= 0.95*limits[0] {
		return limits[:1]
	}
	return limits
}

// queueLimits returns the most servers that each class had in use, if it came up
// against that number so often as it would against a limit, and otherwise 0.
func (l Log) queueLimits(events []event) []float64 {
	const fewest = 50
	levels, limits := make([][]float64, len(l.Classes)), make([]float64, len(l.Classes))
	usage(events, func(job *trace.Record) float64 { return float64(job.Class) }, l.size(), func(job *trace.Record, inUse float64) {
		levels[job.Class] = append(levels[job.Class], inUse)
	})
	for class, sample := range levels {
		if top := quantiles(sample, nil, 0.9, 1); len(sample) >= fewest && top[0] >= 0.95*top[len(top)-1] {
			limits[class] = math.Ceil(top[len(top)-1])
		}
	}
	return limits
}

// Ranks orders the classes by their recorded mean wait, which is how priorities show.
func Ranks(log *replay.Stretch) []int {
	waits, counts := make([]float64, len(log.Classes)), make([]float64, len(log.Classes))
	for _, job := range log.Jobs {
		wait, _, _ := job.Times()
		waits[job.Class] += wait
		counts[job.Class]++
	}
	ranks := make([]int, len(waits))
	for i := range ranks {
		for j := range ranks {
			if waits[j]/counts[j] < waits[i]/counts[i] {
				ranks[i]++
			}
		}
	}
	return ranks
}
