package analytic

// Schweitzer approximates [MVA] at a cost that does not grow with the
// populations. It supposes that a job finds its own chain spread over the
// stations as usual, but for itself. Stations may have several servers.
func Schweitzer(stations []Station, chains []Chain) (Steady, error) {
	return simplified(stations, chains, func(closed []Chain) ([][]float64, error) {
		e := newEstimate(closed)
		return e.times, e.schweitzer()
	})
}

// Reiser is like [Schweitzer], but finds what one job fewer takes from each
// queue by solving its chain alone, at servers slowed by the others (Reiser,
// 1979). The cost grows with the sum of the populations. It is exact for one
// chain at single servers.
func Reiser(stations []Station, chains []Chain) (Steady, error) {
	return simplified(stations, chains, func(closed []Chain) ([][]float64, error) {
		e := newEstimate(closed)
		if err := e.schweitzer(); err != nil {
			return nil, err
		}
		jobs := 0
		for _, c := range closed {
			jobs += c.Jobs
		}
		return e.times, e.iterate(jobs, e.lastJob)
	})
}

// An estimate is the state of an iteration at the full population alone.
type estimate struct {
	chains     []Chain
	times      [][]float64
	throughput []float64
	present    []float64 // by station
	load       []float64
}

func newEstimate(chains []Chain) *estimate {
	width := len(chains[0].Demands)
	e := &estimate{chains, table(len(chains), width), make([]float64, len(chains)), make([]float64, width), make([]float64, width)}
	for r, c := range chains {
		copy(e.times[r], c.Demands)
	}
	e.total()
	return e
}

func (e *estimate) total() {
	clear(e.present)
	clear(e.load)
	for r, c := range e.chains {
		e.throughput[r] = float64(c.Jobs) / (c.Think + sum(e.times[r]))
		for k, time := range e.times[r] {
			e.present[k] += e.throughput[r] * time
			e.load[k] += e.throughput[r] * c.Demands[k]
		}
	}
}

func (e *estimate) schweitzer() error {
	return e.iterate(len(e.chains), func(r int, fewer []float64) {
		for k, time := range e.times[r] {
			fewer[k] = e.throughput[r] * time / float64(e.chains[r].Jobs)
		}
	})
}

// iterate goes on until the times settle, given what one job fewer in a chain
// takes from each queue, and the passes over the stations that a round costs.
func (e *estimate) iterate(passes int, shortfall func(r int, fewer []float64)) error {
	const settled, enough = 1e-13, 1e-7
	width := len(e.present)
	rounds := min(1e6, maxSteps/8/float64(passes*(width+4)))
	if rounds < 3 {
		return ErrTooLarge
	}
	fewer, next, moved := make([]float64, width), table(len(e.chains), width), inf
	for round := 0.0; round < rounds && moved > settled; round++ {
		moved = 0
		for r, c := range e.chains {
			shortfall(r, fewer)
			for k, d := range c.Demands {
				next[r][k] = d * (1 + max(0, e.present[k]-fewer[k]))
			}
			moved = max(moved, change(e.times[r], next[r]))
		}
		for r := range next {
			copy(e.times[r], next[r])
		}
		e.total()
	}
	if !(moved <= enough) {
		return errUnsettled
	}
	return nil
}

// lastJob solves chain r alone, and gives what its last job adds to each queue.
func (e *estimate) lastJob(r int, added []float64) {
	const leastSpare = 1e-6 // an estimate may put a load above 1
	c, width := e.chains[r], len(added)
	c.Demands = make([]float64, width)
	for k, d := range e.chains[r].Demands {
		c.Demands[k] = d / max(leastSpare, 1-e.load[k]+e.throughput[r]*d)
	}
	rule := backlogs(make([]Station, width), []Chain{c})[0]
	before, now, times := make([]float64, width), make([]float64, width), make([]float64, width)
	for n := 1; n <= c.Jobs; n++ {
		before, now = now, before
		clear(now)
		rule.arrive(&c, n, before, now, times)
	}
	for k := range added {
		added[k] = now[k] - before[k]
	}
}
