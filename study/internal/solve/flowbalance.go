package solve

import (
	"cmp"
	"slices"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// flowBalance gives what follows from every job that arrives leaving again.
func flowBalance(s *system, out *sheet) error {
	if s.ranged() {
		return s.rangedFlows(out)
	}
	if err := cmp.Or(s.only(traitFormulas(pooled, forked)...), s.opened()); err != nil {
		return err
	}
	if s.has(forked) && s.stable() {
		s.addFlows(out, result.Exact, s.openRates())
		return nil
	}
	if s.stable() {
		s.addMeans(out, result.Exact, s.openRates(), unknownWaits)
		return nil
	}
	for _, u := range s.usages(s.openRates(), unknownWaits) {
		if u.pool {
			u.size = inf // how long units are held is not known
		}
		u.addFlow(out, result.UpperBound)
	}
	out.remark("gives upper bounds only: with pools, or with jobs that come back to a queue for other service, loads below 1 do not ensure a steady state")
	return nil
}

// rangedFlows bounds the utilizations by the best and the worst case of each device.
func (s *system) rangedFlows(out *sheet) error {
	best, worst := analyseAs(s.ctx, s.stated, atBest), analyseAs(s.ctx, s.stated, atWorst)
	if err := cmp.Or(best.only(traitFormulas()...), best.opened(), worst.only(traitFormulas(endless)...)); err != nil {
		return err
	}
	// A disk is also held while it waits for its bus, which its own load leaves out.
	apart := !slices.ContainsFunc(worst.centres, func(k *centre) bool { return s.onBus(k.name) || !(worst.load(k) < 1) })
	if keepsUp := worst.light() || apart && (len(worst.queues()) <= 1 || worst.feedForward()); !keepsUp {
		best.addThroughputs(out, result.UpperBound, best.openRates())
		out.remark("gives upper bounds only: at their worst, the devices may not keep up")
		return nil
	}
	best.addThroughputs(out, result.Exact, best.openRates())
	s.addUtilizations(out, best, worst, best.openRates(), best.openRates())
	return nil
}

// stable reports whether loads below 1 are known to be enough for a steady state.
func (s *system) stable() bool {
	if s.has(pooled) || s.has(forked) && slices.ContainsFunc(s.centres, func(k *centre) bool { return k.station == nil }) {
		return false
	}
	queues := s.queues()
	fair := func(k *centre) bool {
		even := !slices.ContainsFunc(k.sites, func(t *site) bool { return !near(t.mean, k.sites[0].mean) })
		return k.rule == sharing || k.rule == fcfs && even
	}
	return len(queues) <= 1 || !slices.ContainsFunc(queues, func(k *centre) bool { return !fair(k) }) || s.light() || s.feedForward()
}

// light reports whether a single server could do the work of all the queues.
func (s *system) light() bool {
	total := 0.0
	for _, k := range s.queues() {
		total += s.load(k) * k.size
	}
	return total < 1
}

// feedForward reports whether the queues can be put in an order that no job goes back in.
func (s *system) feedForward() bool {
	later := map[*centre][]*centre{}
	before := map[*centre]int{}
	for _, c := range s.chains {
		loops := false
		network.EachStep(s.model.Classes[c.class].Steps, func(step network.Step) {
			switch step.(type) {
			case network.Repeat, network.Walk:
				loops = true
			}
		})
		var last *centre
		for _, t := range c.sites {
			if !t.queued() || t.centre == last {
				continue
			}
			if last != nil {
				if loops {
					return false
				}
				later[last] = append(later[last], t.centre)
				before[t.centre]++
			}
			last = t.centre
		}
	}
	free := slices.DeleteFunc(s.queues(), func(k *centre) bool { return before[k] > 0 })
	for i := 0; i < len(free); i++ {
		for _, k := range later[free[i]] {
			if before[k]--; before[k] == 0 {
				free = append(free, k)
			}
		}
	}
	return len(free) == len(s.queues())
}
