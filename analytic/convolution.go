package analytic

import (
	"math"
	"math/bits"
	"slices"
)

// maxWideSteps limits the steps in wide arithmetic of one solution.
const maxWideSteps = 6e7

// Convolution solves a product-form network exactly, with the distribution of
// the jobs at each station over time and as arrivals see it (Buzen, 1973; Sevcik
// and Mitrani, 1979). Chains may be open or closed, and stations may have
// several servers or a speed that depends on their queue. See [MVA] for when a
// network has product form.
//
// Nothing is ever subtracted, so it keeps its digits at any population.
func Convolution(stations []Station, chains []Chain) (Steady, error) {
	if err := convolvable(stations, chains); err != nil {
		return Steady{}, err
	}
	c := convolution{newLattice(chains), chains, nil, newSteady(len(chains), len(stations))}
	c.Jobs, c.Seen = make([][]float64, len(stations)), make([][][]float64, len(chains))
	for r := range c.Seen {
		c.Seen[r] = make([][]float64, len(stations))
	}
	for k, st := range stations {
		c.factors = append(c.factors, newFactor(st, chains, k, c.population))
	}
	if len(stations) > 0 {
		c.solve(0, len(stations), c.thinking(chains))
	}
	return c.settle(chains), nil
}

func convolvable(stations []Station, chains []Chain) error {
	const maxVectors = 1 << 20
	jobs, closed := 0, 0.0
	for _, c := range chains {
		jobs, closed = jobs+c.Jobs, closed+float64(min(c.Jobs, 1))
	}
	steps, depth := 0.0, float64(bits.Len(uint(max(len(stations), 1)-1)))
	for k, st := range stations {
		load := openLoad(chains, k)
		if load > 0 && !(load < st.speed(math.MaxInt)) {
			return errOverloaded
		}
		steps += vectors(chains) * (closed + 1) * (3 + depth*float64(1+st.varying(load, jobs)))
		if load > 0 {
			steps += 4 * st.reach(load, jobs) * (closed + 2) * float64(jobs+2)
		}
	}
	if vectors(chains) > maxVectors || steps > maxWideSteps {
		return ErrTooLarge
	}
	return nil
}

type convolution struct {
	lattice
	chains  []Chain
	factors []factor
	Steady
}

// solve solves the stations from low up to high, given the normalizing
// constants of all the others. Halving takes K log K convolutions, not K².
func (c *convolution) solve(low, high int, others []wide) {
	if high-low == 1 {
		c.marginals(low, others)
		return
	}
	middle := (low + high) / 2
	for _, part := range [2][4]int{{low, middle, middle, high}, {middle, high, low, middle}} {
		g := slices.Clone(others)
		for k := part[2]; k < part[3]; k++ {
			c.convolve(g, &c.factors[k])
		}
		c.solve(part[0], part[1], g)
	}
}

// marginals solves station k, given the constants of the network without it.
func (c *convolution) marginals(k int, others []wide) {
	f, top := &c.factors[k], len(others)-1
	overTime, seen := make([]wide, c.population+1), make([][]wide, len(c.closed))
	for j := range seen {
		seen[j] = make([]wide, c.population)
	}
	ways := make([]wide, len(others))
	ways[0] = widen(1)
	for i := range ways {
		ways[i] = ways[i].plus(c.step(ways, i, f))
		level := c.levels[i]
		weight := ways[i].times(f.weights[level])
		overTime[level] = overTime[level].plus(weight.times(others[top-i]))
		for rest := c.present[top-i]; rest != 0; rest &= rest - 1 {
			j := bits.TrailingZeros32(rest)
			seen[j][level] = seen[j][level].plus(weight.times(others[top-i-c.strides[j]]))
		}
	}
	own := shares(overTime)
	c.Jobs[k] = f.withOpen(own)
	for r, chain := range c.chains {
		found := own
		if c.Seen[r][k] = c.Jobs[k]; chain.Jobs > 0 {
			found = shares(seen[slices.Index(c.closed, r)])
			c.Seen[r][k] = f.withOpen(found)
		}
		for m, p := range found {
			c.Residence[r][k] += chain.Demands[k] * p * float64(m+1) * f.weights[m+1].over(f.weights[m])
		}
	}
}

// throughputs returns the throughput of one closed chain with 0, 1, … of its jobs.
func throughputs(stations []Station, chain Chain) []float64 {
	chains := []Chain{chain}
	l := newLattice(chains)
	g := l.thinking(chains)
	for k, st := range stations {
		f := newFactor(st, chains, k, chain.Jobs)
		l.convolve(g, &f)
	}
	rates := make([]float64, len(g))
	for n := 1; n < len(g); n++ {
		rates[n] = g[n-1].over(g[n])
	}
	return rates
}
