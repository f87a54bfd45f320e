package solve

import (
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/result"
)

// maxDistributions limits the queues whose distributions are listed.
const maxDistributions = 100

// convolution solves any product-form network, with its distributions.
func convolution(s *system, out *sheet) error {
	if err := s.productForm(); err != nil {
		return err
	}
	n, err := s.pacedNet(s.queues())
	if err != nil {
		return err
	}
	steady, err := analytic.Convolution(n.stations, n.chains)
	if err != nil {
		return s.tooLarge(err)
	}
	if err := s.addPaced(out, n, steady); err != nil {
		return err
	}
	if len(s.centres) > maxDistributions {
		out.remark("lists no distributions for more than %d resources", maxDistributions)
		return nil
	}
	s.addDistributions(out, n, steady)
	return nil
}

// addDistributions adds those of the queues and, if that is cheap, those of the
// stations where no job waits and of the whole system.
func (s *system) addDistributions(out *sheet, n *net, steady analytic.Steady) {
	const small = 300
	plain := func(k *centre) bool {
		return k.queued || k.station != nil && !slices.ContainsFunc(k.sites, func(t *site) bool {
			return !t.counted() || t.within != nil || t.chain.open() && !t.chain.poisson()
		})
	}
	if jobs := s.population(); jobs <= small && !slices.ContainsFunc(s.chains, func(c *chain) bool { return !c.open() && !c.drifts() }) {
		wider, _ := s.pacedNet(slices.DeleteFunc(slices.Clone(s.centres), func(k *centre) bool { return !plain(k) }))
		thinking := s.closed() == nil && wider.addTerminals(s)
		if len(wider.stations) > len(n.stations) {
			if more, err := analytic.Convolution(wider.stations, wider.chains); err == nil {
				n, steady = wider, more
				if thinking {
					slices.Reverse(more.Jobs[len(n.queues)])
					out.addPMF(result.Exact, whole(), "jobs_pmf", more.Jobs[len(n.queues)])
				}
			}
		}
	}
	for k, at := range n.queues {
		out.addPMF(result.Exact, place{result.All, at.name}, "jobs_pmf", steady.Jobs[k])
		s.addSeen(out, n, steady, k)
	}
}

func (s *system) population() int {
	jobs := 0
	for _, c := range s.chains {
		jobs += c.jobs
	}
	return jobs
}

// addTerminals makes thinking a last station, if there is any.
func (n *net) addTerminals(s *system) bool {
	if !slices.ContainsFunc(s.chains, func(c *chain) bool { return dist.Mean(c.think) > 0 }) {
		return false
	}
	n.stations = append(n.stations, analytic.Station{Servers: inf})
	for r, c := range s.chains {
		think := dist.Mean(c.think)
		n.chains[r].Demands, n.chains[r].Think = append(n.chains[r].Demands, think), max(0, n.chains[r].Think-think)
	}
	return true
}

// addSeen adds what arrivals find at a queue: those of all classes, and of each.
func (s *system) addSeen(out *sheet, n *net, steady analytic.Steady, k int) {
	at := n.queues[k]
	seenBy := func(class string, sites []*site) {
		pmf, total := make([]float64, len(steady.Jobs[k])), 0.0
		for _, t := range sites {
			total += steady.Throughput[t.chain.index] * t.visits
		}
		for _, t := range sites {
			for jobs, p := range steady.Seen[t.chain.index][k] {
				pmf[jobs] += p * steady.Throughput[t.chain.index] * t.visits / total
			}
		}
		out.addPMF(result.Exact, place{class, at.name}, "jobs_seen_pmf", pmf)
	}
	seenBy(result.All, at.sites)
	if len(s.chains) > 1 && len(s.model.Classes) <= maxLawClasses {
		for class := range s.model.Classes {
			if sites := slices.DeleteFunc(slices.Clone(at.sites), func(t *site) bool { return t.class != class }); len(sites) > 0 {
				seenBy(s.model.Classes[class].Name, sites)
			}
		}
	}
}
