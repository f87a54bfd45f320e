package solve

import (
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/markov"
)

// markovFeatures are those that the chain may be able to follow. It says itself when it cannot.
func markovFeatures() []string {
	return traitFormulas(
		lossy, pooled, unsolved, paced, forked, "Pick", "Station.Servers formula", "Station.Failures",
		"Arrivals.Rate formula", "Arrivals.Phases", "Arrivals.Batch", "Branch.P formula", "Route.P formula",
		"Class.Patience", "Use.Patience", "Hold.Patience",
	)
}

// markovChain lists the states of the model. It is the costliest method, and so
// stands back if another has the exact answer.
func markovChain(s *system, out *sheet) error {
	if s.solved {
		return errSolved
	}
	solution, err := markov.Solve(s.ctx, s.model)
	if err != nil {
		return err
	}
	kind := result.Exact
	if !solution.Exact {
		kind = result.Approximation
	}
	for _, f := range solution.Figures {
		out.add(kind, place{f.Class, f.Resource}, f.Metric, f.Value)
	}
	for _, c := range solution.Counts {
		out.addPMF(kind, place{result.All, c.Resource}, "jobs_pmf", c.OverTime)
		out.addPMF(kind, place{result.All, c.Resource}, "jobs_seen_pmf", c.Seen)
	}
	if solution.Limit > 0 {
		out.remark("has %d states, with the queues cut off at %d jobs in all; they are that full %.2g of the time", solution.States, solution.Limit, solution.AtLimit)
	} else {
		out.remark("has %d states", solution.States)
	}
	return nil
}
