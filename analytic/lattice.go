package analytic

import (
	"math"
	"math/bits"
	"slices"
)

// A lattice numbers every population up to that of the closed chains, so that
// the complement of number i is the last number less i.
type lattice struct {
	closed     []int // the indices of the closed chains; the lists below follow this one
	strides    []int
	present    []uint32 // a bit for each chain that has jobs
	levels     []int32  // the jobs in all
	population int
}

func newLattice(chains []Chain) lattice {
	l := lattice{present: []uint32{0}, levels: []int32{0}}
	for r, c := range chains {
		if c.Jobs == 0 {
			continue
		}
		stride := len(l.levels)
		for i := range stride * c.Jobs {
			l.present, l.levels = append(l.present, l.present[i]|1<<len(l.closed)), append(l.levels, l.levels[i]+1)
		}
		l.closed, l.strides, l.population = append(l.closed, r), append(l.strides, stride), l.population+c.Jobs
	}
	return l
}

// thinking returns the normalizing constants of the terminals alone.
func (l *lattice) thinking(chains []Chain) []wide {
	g := make([]wide, len(l.levels))
	g[0] = widen(1)
	for i := 1; i < len(g); i++ {
		j := bits.Len32(l.present[i]) - 1
		jobs := i / l.strides[j]
		g[i] = g[i-l.strides[j]].times(widen(chains[l.closed[j]].Think / float64(jobs)))
	}
	return g
}

// step sums g over the populations with one job fewer than i, each times the
// demand of that job.
func (l *lattice) step(g []wide, i int, f *factor) wide {
	var total wide
	for rest := l.present[i]; rest != 0; rest &= rest - 1 {
		j := bits.TrailingZeros32(rest)
		total = total.plus(g[i-l.strides[j]].times(f.demands[j]))
	}
	return total
}

// convolve adds a station to the network whose constants are g. That multiplies
// them by a power series in step, whose geometric end takes one pass, and each
// earlier term another, by Horner's rule.
func (l *lattice) convolve(g []wide, f *factor) {
	var before []wide
	if f.varying > 0 {
		before = slices.Clone(g)
	}
	last, ratio := f.weights[f.varying], widen(f.weights[f.varying+1].over(f.weights[f.varying]))
	for i := range g {
		g[i] = g[i].times(last).plus(l.step(g, i, f).times(ratio))
	}
	for m := f.varying - 1; m >= 0; m-- {
		for i := len(g) - 1; i >= 0; i-- {
			g[i] = before[i].times(f.weights[m]).plus(l.step(g, i, f))
		}
	}
}

// A factor is a station's part in the product form.
type factor struct {
	Station
	demands []wide  // of the closed chains
	load    float64 // of the open ones
	reach   int
	// weights[m] is for m closed jobs, summed over any number of open ones.
	// From m = varying on, they are geometric.
	weights []wide
	varying int
}

func newFactor(st Station, chains []Chain, k, population int) factor {
	f := factor{Station: st, load: openLoad(chains, k), weights: make([]wide, population+2)}
	f.varying, f.reach = st.varying(f.load, population), int(st.reach(f.load, population))
	for _, c := range chains {
		if c.Jobs > 0 {
			f.demands = append(f.demands, widen(c.Demands[k]))
		}
	}
	f.each(len(f.weights), func(m, _ int, weight wide) { f.weights[m] = f.weights[m].plus(weight) })
	return f
}

// varying returns up to how many closed jobs the station's speed for them changes.
func (s Station) varying(load float64, population int) int {
	steps := s.servers() - 1
	if len(s.Speeds) > 0 {
		steps = float64(len(s.Speeds) - 1)
	}
	if load > 0 && steps > 0 {
		return population
	}
	return int(min(steps, float64(population)))
}

// reach returns a number of jobs that the station all but never exceeds.
func (s Station) reach(load float64, population int) float64 {
	jobs := float64(population + 2)
	return load + 10*math.Sqrt(load) + float64(len(s.Speeds)) + (jobs+10*math.Sqrt(jobs)+50)/(1-load/s.speed(math.MaxInt))
}

// each gives the weight of n jobs of which m are closed, for every m below a limit.
func (f *factor) each(limit int, visit func(m, n int, weight wide)) {
	closed := widen(1)
	for m := range limit {
		weight := closed
		visit(m, m, weight)
		for n := m + 1; f.load > 0 && n <= f.reach; n++ {
			weight = weight.times(widen(f.load * float64(n) / (float64(n-m) * f.speed(n))))
			visit(m, n, weight)
		}
		closed = closed.times(widen(1 / f.speed(m+1)))
	}
}

// withOpen turns a distribution of the closed jobs into that of all jobs.
func (f *factor) withOpen(closed []float64) []float64 {
	if f.load == 0 {
		return closed
	}
	all := make([]float64, f.reach+1)
	f.each(len(closed), func(m, n int, weight wide) { all[n] += closed[m] * weight.over(f.weights[m]) })
	return all
}
