package solve

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// ownInputs returns the inputs of a station's speed with so many jobs present,
// or nil if that reads anything but the station's own queue.
func ownInputs(st *network.Station, jobs float64) []float64 {
	f, servers := st.Speed.Formula(), st.Servers.Or(1)
	if f == nil || !(servers >= 1) || st.Discipline.Preemptive() && slices.ContainsFunc(f.Inputs, func(in network.Input) bool { return in.Kind != network.JobsInput }) {
		return nil
	}
	values := make([]float64, len(f.Inputs))
	for i, in := range f.Inputs {
		value, ok := map[network.InputKind]float64{
			network.JobsInput: jobs, network.QueueInput: max(0, jobs-servers), network.BusyInput: min(jobs, servers),
		}[in.Kind]
		if values[i] = value; !ok || in.Name != st.Name {
			return nil
		}
	}
	return values
}

func paceOf(st *network.Station) func(jobs int) float64 {
	if ownInputs(st, 1) == nil {
		return nil
	}
	return func(jobs int) float64 { return st.Speed.Formula().Eval(ownInputs(st, float64(jobs))) }
}

// settlePace fixes the speed of a station that never has more than one job. At
// any other with a pace jobs affect each other, even if none waits.
func (k *centre) settlePace(most float64) {
	switch {
	case k.pace == nil:
	case most <= 1 && k.pace(1) > 0:
		k.speed, k.pace = k.pace(1), nil
		for _, t := range k.sites {
			t.time, t.mean = scale(t.time, 1/k.speed), t.mean/k.speed
		}
	case !k.queued:
		k.queued, k.rule = true, sharing
	}
}

// maxPaces is how far the speeds of a station that open chains use are followed.
const maxPaces = 4096

// pacedNet is like netOf, and allows for speeds that depend on the queue.
func (s *system) pacedNet(centres []*centre) (*net, error) {
	n := s.netOf(centres)
	for i, k := range centres {
		if k.pace == nil {
			continue
		}
		most := k.reach()
		if most == inf {
			most = maxPaces
		}
		if most > maxBirthDeath {
			return nil, s.tooLarge(analytic.ErrTooLarge)
		}
		speeds := make([]float64, int(most))
		for j := range speeds {
			if speeds[j] = k.pace(j+1) * min(float64(j+1), k.servers); !(speeds[j] > 0 && speeds[j] < inf) {
				return nil, fmt.Errorf("the speed of %v with %d jobs is %v", k, j+1, k.pace(j+1))
			}
		}
		for len(speeds) > 1 && speeds[len(speeds)-1] == speeds[len(speeds)-2] {
			speeds = speeds[:len(speeds)-1]
		}
		n.stations[i].Speeds = speeds
	}
	return n, nil
}

// addPaced adds the means. Where the speed varies, so does the time of service.
func (s *system) addPaced(out *sheet, n *net, steady analytic.Steady) error {
	type visitor struct {
		*centre
		*chain
	}
	slowing := map[visitor]float64{}
	for i, k := range n.queues {
		if k.pace == nil {
			continue
		}
		if pmf := steady.Jobs[i]; k.reach() == inf && (len(pmf) >= maxPaces && pmf[maxPaces-1] > 1e-18 || !k.keepsUp(n, i)) {
			return errors.New("the queue at " + k.String() + " can grow beyond the speeds that were worked out")
		}
		for r, c := range s.chains {
			for found, p := range steady.Seen[r][i] {
				if p > 0 {
					slowing[visitor{k, c}] += p / k.pace(found+1)
				}
			}
			n.chains[r].Demands[i] *= slowing[visitor{k, c}]
		}
	}
	s.altered(func(t *site) (float64, float64) {
		if factor, ok := slowing[visitor{t.centre, t.chain}]; ok {
			return t.visits, t.mean * factor
		}
		return t.visits, t.mean
	}, func() { s.addMeans(out, result.Exact, steady.Throughput, n.waits(steady.Residence)) })
	return nil
}

// keepsUp reports whether a paced station outruns its open load with very long queues too.
func (k *centre) keepsUp(n *net, i int) bool {
	load := 0.0
	for _, c := range n.chains {
		load += c.Rate * c.Demands[i]
	}
	for jobs := maxPaces; jobs < 1e9; jobs *= 2 {
		if !(k.pace(jobs)*min(float64(jobs), k.servers) > load) {
			return false
		}
	}
	return true
}
