package solve

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// maxBranches limits the branches of a fork, and the programs, whose times are worked out.
const maxBranches = 200

// forkJoin solves programs whose subtasks never wait, around at most one server
// that they share.
func forkJoin(s *system, out *sheet) error {
	if !s.has(forked) || s.closed() != nil || len(s.model.Pools) > 0 {
		return errOtherShape
	}
	control, err := s.controlProcessor()
	if err != nil {
		return err
	}
	// Each terminal is a source of its own, and first[c] is one of chain c.
	var demands, away []float64
	first := make([]int, len(s.chains))
	for i, c := range s.chains {
		if len(away)+c.jobs > maxBranches {
			return fmt.Errorf("there are more than %d programs", maxBranches)
		}
		span := spanner{system: s, control: control}
		time := dist.Mean(c.think) + span.mean(s.model.Classes[c.class].Steps)
		if span.err != nil || time == 0 {
			return cmp.Or(span.err, fmt.Errorf("the jobs of class %q never leave %v", c.name, control))
		}
		demand := 0.0
		for _, t := range c.sites {
			if control != nil && t.centre == control {
				demand += t.visits * t.mean
			}
		}
		first[i] = len(away)
		demands, away = append(demands, slices.Repeat([]float64{demand}, c.jobs)...), append(away, slices.Repeat([]float64{time}, c.jobs)...)
	}
	cycles, rates := analytic.UnequalSources(demands, away), make([]float64, len(s.chains))
	var flow, present float64
	for i, c := range s.chains {
		rates[i] = float64(c.jobs) / cycles[first[i]]
		response := cycles[first[i]] - dist.Mean(c.think)
		out.addPresence(result.Exact, place{c.name, result.System}, rates[i], rates[i]*response)
		flow, present = flow+rates[i], present+rates[i]*response
	}
	out.addPresence(result.Exact, whole(), flow, present)
	s.addFlows(out, result.Exact, rates)
	return nil
}

// addPresence adds the mean number of jobs at a place, and the response that follows from it.
func (out *sheet) addPresence(kind result.Kind, p place, flow, jobs float64) {
	out.add(kind, p, "response_mean", jobs/flow)
	out.add(kind, p, "jobs_mean", jobs)
}

// controlProcessor returns the one station where jobs can wait, or nil if there is none.
func (s *system) controlProcessor() (*centre, error) {
	var control *centre
	for _, k := range s.centres {
		most := 0.0
		for _, c := range s.chains {
			most += float64(c.jobs) * peak(s.model.Classes[c.class].Steps, k.name)
		}
		switch {
		case most > k.station.Capacity.Or(inf):
			return nil, fmt.Errorf("%v can turn jobs away", k)
		case most <= k.size:
		case slices.ContainsFunc(k.sites, isForked):
			return nil, fmt.Errorf("the branches of a fork can have to wait at %v", k)
		case control != nil:
			return nil, errors.New("jobs can wait in more than one place")
		default:
			control = k
		}
	}
	switch {
	case control == nil || control.symmetric() && control.servers == 1:
		return control, nil
	case control.servers != 1:
		return nil, control.oneServer()
	case control.rule != fcfs:
		return nil, control.serves(false)
	}
	return control, control.memoryless()
}

// peak returns the most visits that one job can be making to a station at once.
func peak(steps []network.Step, station string) float64 {
	most := 0.0
	network.EachStep(steps, func(step network.Step) {
		switch step := step.(type) {
		case network.Use:
			if step.Station == station {
				most = max(most, 1)
			}
		case network.Fork:
			together := 0.0
			for _, branch := range step.Branches {
				together += peak(branch, station)
			}
			if copies, _ := copiesOf(step); together > 0 {
				most = max(most, together*slices.Max(copies))
			}
		}
	})
	return most
}

// copiesOf returns the numbers of copies that a fork can make, and their
// chances. If they are not a few whole ones, it returns +Inf.
func copiesOf(fork network.Fork) (copies, chances []float64) {
	switch d := fixed(fork.Copies, 1).(type) {
	case dist.Constant:
		copies, chances = []float64{d.Value}, []float64{1}
	case *dist.Empirical:
		copies, chances = d.Points()
	}
	if len(copies) == 0 || slices.ContainsFunc(copies, func(n float64) bool { return n != math.Floor(n) }) {
		return []float64{inf}, []float64{1}
	}
	return copies, chances
}

// A spanner works out how long steps take, but for their visits to the control processor.
type spanner struct {
	*system
	control *centre
	err     error
}

func (p *spanner) mean(steps []network.Step) float64 {
	total := 0.0
	for _, step := range steps {
		switch step := step.(type) {
		case network.Repeat:
			total += dist.Mean(fixed(step.Count, 1)) * p.mean(step.Steps)
		case network.Choose:
			for i, chance := range branchChances(step) {
				total += chance * p.mean(step.Branches[i].Steps)
			}
		case network.Fork:
			total += p.fork(step)
		default:
			total += dist.Mean(p.law([]network.Step{step}))
		}
	}
	return total
}

func (p *spanner) fork(fork network.Fork) float64 {
	var branches analytic.Slowest
	for _, steps := range fork.Branches {
		branches = append(branches, p.law(steps))
	}
	total := 0.0
	copies, chances := copiesOf(fork)
	for i, n := range copies {
		if n*float64(len(branches)*len(copies)) > maxBranches {
			p.err = fmt.Errorf("the copies of a fork are not a few whole numbers, with at most %d branches in all", maxBranches)
			return 0
		}
		total += chances[i] * slices.Repeat(branches, int(n)).Moment(1)
	}
	return total
}

// law returns the distribution of steps that are one time, or a choice of such.
func (p *spanner) law(steps []network.Step) dist.Distribution {
	if len(steps) == 0 {
		return dist.Constant{}
	}
	var d dist.Distribution
	switch step := steps[0].(type) {
	case network.Use:
		if d = p.named[step.Station].timeOf(step); p.named[step.Station] == p.control {
			d = dist.Constant{}
		}
	case network.Delay:
		d = fixed(step.Time, 1)
	case network.Choose:
		mixture := dist.Mixture{Probs: branchChances(step)}
		for _, b := range step.Branches {
			mixture.Parts = append(mixture.Parts, p.law(b.Steps))
		}
		d = mixture
	}
	if d == nil || len(steps) > 1 {
		p.err = errors.New("a branch of a fork has more than one step, or a program has a walk or changes class")
		return dist.Constant{}
	}
	return d
}
