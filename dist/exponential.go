package dist

import "math"

// Exponential is the memoryless distribution.
type Exponential struct{ Mean float64 }

// Sample implements [Distribution].
func (d Exponential) Sample(s *Stream) float64 { return float64(d.Mean * s.exponential()) }

func (d Exponential) fill(s *Stream, block []float64) {
	for i := 0; i < len(block); i++ {
		n, layer, x := exponentialsWithin(s, block[i:], d.Mean)
		if i += n; i < len(block) {
			block[i] = d.Mean * s.exponentialEdge(layer, x)
		}
	}
}

// Moment implements [Distribution].
func (d Exponential) Moment(k int) float64 {
	return math.Gamma(float64(k+1)) * math.Pow(d.Mean, float64(k))
}

// CDF implements [Distribution].
func (d Exponential) CDF(x float64) float64 { return -math.Expm1(-max(x, 0) / d.Mean) }

// Transform implements [Distribution].
func (d Exponential) Transform(s complex128) complex128 {
	if real(s)*d.Mean <= -1 {
		return diverges()
	}
	return 1 / (1 + s*complex(d.Mean, 0))
}

// Check implements [Distribution].
func (d Exponential) Check() error { return positive("mean", d.Mean) }
