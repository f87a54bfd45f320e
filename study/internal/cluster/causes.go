package cluster

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lindley-sim/lindley/trace"
)

// maxQueues is the most classes that get limits or priorities of their own.
const maxQueues = 40

// Fixed says what is settled already.
type Fixed struct {
	Servers, Admission bool
	Only               []string // if not nil, the names of the rules to look for
}

// A cause is one candidate for a rule. At most one of a name is kept.
type cause struct {
	name  string
	apply func(*Rules)
	harms bool
}

// An event is the arrival, start or end of a job in the recorded schedule.
type event struct {
	at   float64
	kind int
	job  *trace.Record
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
			events = append(events, event{job.Arrival, arrives, job}, event{start, starts, job}, event{start + job.Service, ends, job})
		}
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.at, b.at), a.kind-b.kind) })
	return events
}

// quantiles returns the distinct values at some shares of a sample.
func quantiles(sample []float64, shares ...float64) (values []float64) {
	slices.Sort(sample)
	for _, share := range shares {
		if len(sample) > 0 {
			values = append(values, stat.Quantile(share, stat.Empirical, sample, nil))
		}
	}
	return slices.Compact(values)
}

// usage returns, for each group of jobs, how much it had in use just after each of its starts.
func usage(events []event, group, amount func(*trace.Record) float64) map[float64][]float64 {
	inUse, seen := map[float64]float64{}, map[float64][]float64{}
	for _, e := range events {
		switch g := group(e.job); e.kind {
		case starts:
			inUse[g] += amount(e.job)
			seen[g] = append(seen[g], inUse[g])
		case ends:
			inUse[g] -= amount(e.job)
		}
	}
	return seen
}

func one(*trace.Record) float64 { return 1 }

// causes returns the candidates that the recorded schedule suggests.
func (l Log) causes(start Rules, fixed Fixed) (causes []cause) {
	add := func(name string, apply func(*Rules)) {
		if fixed.Only == nil || slices.Contains(fixed.Only, name) {
			causes = append(causes, cause{name: name, apply: apply})
		}
	}
	events := l.schedule()
	if len(events) == 0 {
		return nil
	}
	if !fixed.Admission {
		for _, admission := range []string{"easy", "first_fit", "fcfs"} {
			if admission != start.Admission {
				add("order", func(r *Rules) { r.Admission = admission })
			}
		}
		if n := len(l.Classes); n > 1 && n <= maxQueues {
			add("order", func(r *Rules) { r.Admission, r.ranks = "priority", Ranks(l.Stretch) })
		}
	}
	for _, servers := range l.capacities(events) {
		if servers >= 1 && servers < float64(start.Servers) && !fixed.Servers {
			add("capacity", func(r *Rules) { r.Servers = int(math.Ceil(servers)) })
		}
	}
	if l.complete("held") {
		add("holds", func(r *Rules) { r.held = true })
	}
	if latency := l.latency(); latency > 0 {
		add("latency", func(r *Rules) { r.latency = latency })
	}
	if found := l.outages(events, float64(start.Servers)); len(found.spells) > 0 {
		add("outages", func(r *Rules) { r.outages = found })
	}
	for _, windows := range l.windows() {
		add("hours", func(r *Rules) { r.windows = windows })
	}
	l.addLimits(events, add)
	return causes
}

// capacities returns numbers of servers that were seldom exceeded while jobs waited.
func (l Log) capacities(events []event) (servers []float64) {
	var levels, weights []float64
	size, busy, waiting := l.size(), 0.0, 0.0
	for i, e := range events[:len(events)-1] {
		switch e.kind {
		case arrives:
			waiting++
		case starts:
			waiting, busy = waiting-1, busy+size(e.job)
		case ends:
			busy -= size(e.job)
		}
		if time := events[i+1].at - e.at; waiting > 0 && time > 0 {
			levels, weights = append(levels, busy), append(weights, waiting*time)
		}
	}
	if len(levels) == 0 {
		return nil
	}
	stat.SortWeighted(levels, weights)
	for _, share := range []float64{0.99, 0.9, 0.75} {
		servers = append(servers, stat.Quantile(share, stat.Empirical, levels, weights))
	}
	return slices.Compact(servers)
}

// latency returns the wait that all but the quickest quarter of the jobs had.
func (l Log) latency() float64 {
	var waits []float64
	for _, job := range l.Jobs {
		if job.Wait >= 0 {
			waits = append(waits, job.Wait)
		}
	}
	// Anything longer is queueing, and no scheduler's cycle.
	if least := quantiles(waits, 0.25)[0]; least <= hour/4 {
		return least
	}
	return 0
}

func (l Log) addLimits(events []event, add func(string, func(*Rules))) {
	if l.complete("user") {
		user := l.field("user", one)
		all := func(amount func(*trace.Record) float64) (sample []float64) {
			for _, seen := range usage(events, user, amount) {
				sample = append(sample, seen...)
			}
			return quantiles(sample, 0.99, 0.9, 0.75)
		}
		for _, most := range all(one) {
			add("users", func(r *Rules) { r.userJobs = most })
		}
		for _, most := range all(l.size()) {
			add("users", func(r *Rules) { r.userServers = math.Ceil(most) })
		}
	}
	if n := len(l.Classes); n < 2 || n > maxQueues {
		return
	}
	seen := usage(events, func(job *trace.Record) float64 { return float64(job.Class) }, l.size())
	for _, share := range []float64{1, 0.95} {
		limits := slices.Repeat([]float64{math.MaxInt32}, len(l.Classes))
		for class := range limits {
			// A queue with few jobs never came near its limit.
			if sample := seen[float64(class)]; len(sample) >= 100 {
				limits[class] = max(1, math.Ceil(quantiles(sample, share)[0]))
			}
		}
		add("queues", func(r *Rules) { r.queueServers = limits })
	}
}
