package network

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// estimate returns a reader of how long a job will hold a pool.
func (c *compiler) estimate(s Hold) reader {
	stated, service, mean := c.field("estimate"), c.field("service"), c.meanTime(s.Steps)
	// A measured service is work, and the one station of the steps sets its pace.
	speed := 1.0
	if len(s.Steps) == 1 {
		if use, ok := s.Steps[0].(Use); ok {
			speed = c.stations[use.Station].speed
		}
	}
	return func(j *job) float64 {
		time := math.NaN()
		for _, i := range [...]int{stated, service} {
			if i >= 0 && j.fields[i] >= 0 && !(j.fields[i] < time) {
				time = j.fields[i]
			}
		}
		if math.IsNaN(time) {
			return mean(j)
		}
		return time / speed
	}
}

// meanTime returns a reader of the mean time that steps take a job that never
// waits. It serves as an estimate only, so a formula counts at its present value.
func (c *compiler) meanTime(steps []Step) reader {
	parts := make([]reader, 0, len(steps))
	for _, step := range steps {
		parts = append(parts, c.meanTimeOf(step))
	}
	return func(j *job) float64 {
		sum := 0.0
		for _, part := range parts {
			sum += part(j)
		}
		return sum
	}
}

func (c *compiler) meanTimeOf(step Step) reader {
	switch s := step.(type) {
	case Use:
		work, speed := c.mean(c.work(s)), c.stations[s.Station].speed
		if bus := c.stations[s.Station].bus; bus != nil {
			return func(j *job) float64 { return bus.Time(work(j), 0) / speed }
		}
		if disk := c.stations[s.Station].disk; disk != nil {
			return func(j *job) float64 { return disk.typical(work(j)) / speed }
		}
		return func(j *job) float64 { return work(j) / speed }
	case Delay:
		return c.mean(s.Time)
	case Repeat:
		rounds, body := c.mean(s.Count), c.meanTime(s.Steps)
		return func(j *job) float64 { return float64(rounds(j) * body(j)) }
	case Choose:
		weights := make([]float64, len(s.Branches))
		for i, b := range s.Branches {
			weights[i] = share(b.P, len(s.Branches))
		}
		return c.weighted(s.bodies(), weights)
	case Walk:
		return c.weighted(s.bodies(), s.visits())
	case Pick, Fork:
		bodies := s.bodies()
		return c.weighted(bodies, slices.Repeat([]float64{1 / float64(len(bodies))}, len(bodies)))
	case Hold:
		return c.meanTime(s.Steps)
	}
	return c.meanTime(nil)
}

func (c *compiler) mean(d Draw) reader {
	s := &sampler{scale: c.quantity("an estimate", d.Scale, 1, &nonNegative, true), family: d.Family, inputs: make([]float64, len(d.Params))}
	for _, p := range d.Params {
		s.params = append(s.params, c.quantity("an estimate", p, 0, &anyNumber, true))
	}
	mean := 1.0
	if d.Dist != nil {
		mean = d.Dist.Moment(1)
	}
	return func(j *job) float64 {
		if s.family == nil {
			return float64(mean * s.scale.of(j))
		}
		if member := s.member(j); member != nil {
			return float64(member.Moment(1) * s.scale.of(j))
		}
		return 0
	}
}

func (c *compiler) weighted(bodies [][]Step, weights []float64) reader {
	steps := make([]Step, len(bodies))
	for i, body := range bodies {
		steps[i] = Repeat{Count: Draw{Scale: Const(weights[i])}, Steps: body}
	}
	return c.meanTime(steps)
}

// share returns a probability, taking a formula for an even one among n.
func share(p Number, n int) float64 {
	if p.formula != nil {
		return 1 / float64(n)
	}
	return p.value
}

// visits returns the mean number of visits to each node.
func (s Walk) visits() []float64 {
	n := len(s.Nodes)
	index := map[string]int{}
	for i, node := range s.Nodes {
		index[node.Name] = i
	}
	flow, start := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	start.SetVec(index[s.Start], 1)
	for from, node := range s.Nodes {
		// The small excess keeps a loop that is never entered from making the system singular.
		flow.Set(from, from, flow.At(from, from)+1+1e-12)
		for _, route := range node.Routes {
			if to, ok := index[route.To]; ok {
				flow.Set(to, from, flow.At(to, from)-share(route.P, len(node.Routes)))
			}
		}
	}
	visits := mat.NewVecDense(n, nil)
	_ = visits.SolveVec(flow, start) // an ill-conditioned answer still serves as an estimate
	means := visits.RawVector().Data
	for i, v := range means {
		means[i] = max(v, 0)
	}
	return means
}
