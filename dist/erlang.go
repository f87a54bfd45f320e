package dist

import "fmt"

// Erlang is the sum of K like exponential stages. Mean is that of the sum.
type Erlang struct {
	K    int
	Mean float64
}

// Beyond so many stages, one gamma variate costs less than their sum.
const fewStages = 4

// Sample implements [Distribution].
func (d Erlang) Sample(s *Stream) float64 {
	if d.K > fewStages {
		return d.gamma().Sample(s)
	}
	total := 0.0
	for range d.K {
		total += s.exponential()
	}
	return float64(total * (d.Mean / float64(d.K)))
}

func (d Erlang) fill(s *Stream, block []float64) {
	if d.K > fewStages {
		d.gamma().fill(s, block)
		return
	}
	for i := range block {
		block[i] = d.Sample(s)
	}
}

func (d Erlang) gamma() Gamma { return Gamma{Mean: d.Mean, SCV: 1 / float64(d.K)} }

// Moment implements [Distribution].
func (d Erlang) Moment(k int) float64 { return d.gamma().Moment(k) }

// CDF implements [Distribution].
func (d Erlang) CDF(x float64) float64 { return d.gamma().CDF(x) }

// Transform implements [Distribution].
func (d Erlang) Transform(s complex128) complex128 { return d.gamma().Transform(s) }

// Check implements [Distribution].
func (d Erlang) Check() error {
	if d.K < 1 {
		return fmt.Errorf("k must be a whole number, 1 or more, not %d", d.K)
	}
	return positive("mean", d.Mean)
}
