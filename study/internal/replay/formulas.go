package replay

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// maxFormulaServers keeps Erlang's recursion quick.
const maxFormulaServers = 10_000_000

// A prediction is the rows that formulas give for one queue, from the moments
// of its trace. None is exact, as no trace is known to meet a formula's assumptions.
type prediction struct {
	analytic.Queue
	rows []result.Row

	points        []float64 // of the distributions
	distributions [][]result.Row
}

func (f *prediction) add(class, metric, method string, kind result.Kind, value float64) {
	f.rows = append(f.rows, systemRow(class, metric, method, kind, value))
}

func (f *prediction) addMean(method string, kind result.Kind, wait float64) {
	f.add(result.All, "wait_mean", method, kind, wait)
	f.add(result.All, "response_mean", method, kind, wait+f.Service)
}

func (f *prediction) addQuantiles(method string, kind result.Kind, tail analytic.Tail) {
	for _, q := range []struct {
		metric string
		share  float64
	}{{"wait_p50", 0.5}, {"wait_p90", 0.9}, {"wait_p95", 0.95}, {"wait_p99", 0.99}} {
		f.add(result.All, q.metric, method, kind, tail.Quantile(q.share))
	}
}

// offered returns the share of the queue's capacity that the trace asks for.
func (p *playback) offered() float64 {
	s := p.survey
	return p.load() / s.gaps.mean() * (s.work / s.services[0]) / p.queue.Speed / p.queue.Servers
}

// predict returns what the formulas say, or why they say nothing.
func (p *playback) predict() (f *prediction, flaw string) {
	q, s := p.queue, p.survey
	switch {
	case s.sized:
		return nil, "they are for jobs that take one server each"
	case q.Servers > maxFormulaServers:
		return nil, "with so many servers no job waits"
	case !(s.gaps.mean() > 0 && s.services.mean() > 0):
		return nil, "the trace has no rate of arrivals, or no work"
	case p.offered() >= 1:
		return nil, "they need a load below 1"
	}
	f = &prediction{points: p.points(), Queue: analytic.Queue{
		Rate: p.load() / s.gaps.mean(), Service: s.services.mean() / q.Speed, Servers: int(q.Servers),
		ArrivalSCV: s.gaps.scv(), ServiceSCV: s.services.scv(),
	}}
	switch {
	case q.Discipline == "fcfs" || q.rank() != "" && !q.ranked(p.feed.Trace.Fields):
		f.addMeans()
		f.addQuantiles("mmc", result.Approximation, analytic.MMc(f.Queue))
		f.addDistribution("mmc", result.Approximation, analytic.MMc(f.Queue))
		if tail, ok := p.kingmanTail(); ok {
			f.addQuantiles("kingman-tail", result.UpperBound, tail)
			f.addDistribution("kingman-tail", result.LowerBound, tail)
		}
	case q.Discipline == "lcfs" || q.Discipline == "random":
		f.addMeans()
	case q.Discipline == "ps" || q.Discipline == "lcfs_preemptive" && q.Servers == 1:
		f.addMean("processor-sharing", result.Approximation, analytic.ProcessorSharing(f.Queue))
	case q.rank() != "priority" && q.Discipline != "urgency":
		return nil, "there are none here for " + q.Discipline
	case q.Servers > 1:
		return nil, "those for " + q.Discipline + " are for one server"
	case s.groups == nil:
		return nil, "the jobs do not fall into a few groups by " + q.rank()
	case q.Discipline == "urgency":
		p.addMisses(f)
	default:
		p.addPriorities(f)
	}
	return f, ""
}

// addMeans adds what holds for any order that neither interrupts a job nor
// looks at its length.
func (f *prediction) addMeans() {
	f.addMean("allen-cunneen", result.Approximation, analytic.AllenCunneen(f.Queue))
	if f.Servers == 1 {
		f.addMean("mg1", result.Approximation, analytic.MG1(f.Queue))
	}
	f.addMean("mmc", result.Approximation, analytic.MMc(f.Queue).Mean())
	f.addMean("kingman", result.UpperBound, analytic.Kingman(f.Queue))
}

func (p *playback) kingmanTail() (analytic.Tail, bool) {
	if p.survey.gapBins == nil {
		return analytic.Tail{}, false
	}
	gap, err := p.survey.gapBins.over(p.load())
	service, other := p.survey.serviceBins.over(p.queue.Speed)
	if err != nil || other != nil {
		return analytic.Tail{}, false
	}
	return analytic.KingmanTail(gap, service)
}

// levels returns the groups in order of rank, a class of Poisson arrivals for
// each rank, and the rank of each group among those.
func (p *playback) levels(rate float64) (groups []group, classes []analytic.Class, level []int) {
	s := p.survey
	groups = slices.SortedFunc(maps.Keys(s.groups), func(a, b group) int { return cmp.Or(cmp.Compare(a.rank, b.rank), a.class-b.class) })
	var sum moments
	for i, g := range groups {
		sum.merge(s.groups[g])
		level = append(level, len(classes))
		if i+1 == len(groups) || groups[i+1].rank != g.rank {
			classes = append(classes, analytic.Class{Rate: rate * sum[0] / s.services[0], Service: sum.over(p.queue.Speed), Urgency: g.rank})
			sum = moments{}
		}
	}
	return groups, classes, level
}

// addByClass adds the mean of a figure of each group, over all jobs and over each class.
func (p *playback) addByClass(f *prediction, metric, method string, groups []group, of func(i int) float64) {
	for class, name := range append([]string{result.All}, p.feed.Classes()...) {
		var sum, jobs float64
		for i, g := range groups {
			if class == 0 || g.class == class-1 {
				n := p.survey.groups[g][0]
				sum, jobs = sum+float64(n*of(i)), jobs+n
			}
		}
		if !math.IsNaN(sum / jobs) {
			f.add(name, metric, method, result.Approximation, sum/jobs)
		}
	}
}

func (p *playback) addPriorities(f *prediction) {
	groups, classes, level := p.levels(f.Rate)
	waits := analytic.Priority(classes)
	stretch := make([]float64, len(classes)) // the interruptions that a unit of service meets
	if p.queue.Discipline == "priority_preemptive" {
		waits = analytic.PreemptivePriority(classes)
		ahead := 0.0
		for i, c := range classes {
			stretch[i] = ahead / (1 - ahead)
			ahead += float64(c.Rate * c.Service.Moment(1))
		}
	}
	p.addByClass(f, "wait_mean", "cobham", groups, func(i int) float64 {
		longer := p.survey.groups[groups[i]].mean()/p.queue.Speed - classes[level[i]].Service.Moment(1)
		return waits[level[i]] + float64(longer*stretch[level[i]])
	})
}

func (p *playback) addMisses(f *prediction) {
	groups, classes, level := p.levels(f.Rate)
	p.addByClass(f, "miss_ratio", "relative-urgency", groups, func(i int) float64 {
		return analytic.RelativeUrgency(classes, groups[i].rank)[level[i]]
	})
}
