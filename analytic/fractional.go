package analytic

import (
	"errors"
	"math"
	"slices"
)

// maxFractions is the most chains whose populations may be fractions. The work doubles with each.
const maxFractions = 12

// Fractional approximates a closed network whose populations are measured
// means, and so not whole numbers. It solves each neighbouring whole mix with
// solve, such as [MVA], and interpolates throughputs and queues between them
// (Kienzle and Sevcik, 1979). The levels stand in place of the chains' Jobs.
func Fractional(solve func([]Station, []Chain) (Steady, error), stations []Station, chains []Chain, levels []float64) (Steady, error) {
	if len(levels) != len(chains) || slices.ContainsFunc(levels, func(level float64) bool { return !(level > 0 && level < math.MaxInt32) }) {
		return Steady{}, errors.New("each chain needs a level above 0")
	}
	var fractions []int
	mix, mean := slices.Clone(chains), Steady{Throughput: make([]float64, len(chains)), Response: make([]float64, len(chains))}
	for r, level := range levels {
		if mix[r].Jobs = int(level); level != math.Floor(level) {
			fractions = append(fractions, r)
		}
		mean.Residence = append(mean.Residence, make([]float64, len(stations)))
	}
	if len(fractions) > maxFractions {
		return Steady{}, errors.New("too many chains have a level that is no whole number")
	}
	for corner := range 1 << len(fractions) {
		weight := 1.0
		for bit, r := range fractions {
			mix[r].Jobs = int(levels[r]) + corner>>bit&1
			weight *= 1 - math.Abs(levels[r]-float64(mix[r].Jobs))
		}
		if err := mean.addMix(solve, stations, mix, weight); err != nil {
			return Steady{}, err
		}
	}
	for r, queues := range mean.Residence {
		for k := range queues {
			queues[k] /= mean.Throughput[r]
			mean.Response[r] += queues[k]
		}
	}
	return mean, nil
}

// addMix adds a share of one mix's throughputs to s, and of its queues to s.Residence.
func (s *Steady) addMix(solve func([]Station, []Chain) (Steady, error), stations []Station, mix []Chain, weight float64) error {
	present := slices.DeleteFunc(slices.Clone(mix), func(c Chain) bool { return c.Jobs == 0 })
	if len(present) == 0 {
		return nil
	}
	part, err := solve(stations, present)
	if err != nil {
		return err
	}
	next := 0
	for r := range mix {
		if mix[r].Jobs == 0 {
			continue
		}
		s.Throughput[r] += weight * part.Throughput[next]
		for k, residence := range part.Residence[next] {
			s.Residence[r][k] += weight * part.Throughput[next] * residence
		}
		next++
	}
	return nil
}
