package dist

import (
	"math"

	"github.com/lindley-sim/lindley/internal/portable"
)

// A second ziggurat covers one half of the bell exp(-x²/2).
const (
	bellTail = 3.6541528853610088
	bellArea = 4.928673233974655e-3 // of each layer
)

var bellWidth, bellFloor = buildBell()

func buildBell() (width, floor [layers + 1]float64) {
	floor[1] = bell(bellTail)
	width[0], width[1] = bellArea/floor[1], bellTail
	for i := 2; i < layers; i++ {
		floor[i] = floor[i-1] + bellArea/width[i-1]
		width[i] = math.Sqrt(-2 * portable.Log(floor[i]))
	}
	floor[layers] = 1
	return width, floor
}

func bell(x float64) float64 { return portable.Exp(float64(x * x * -0.5)) }

// normal draws a normal variate with mean 0 and variance 1.
func (s *Stream) normal() float64 {
	u := s.pcg.Uint64()
	layer := u & (layers - 1)
	x := float64(unit(u) * bellWidth[layer])
	if x >= bellWidth[layer+1] {
		x = s.normalEdge(layer, x)
	}
	sign := u & layers << 55 // a bit that neither the layer nor x has used
	return math.Float64frombits(math.Float64bits(x) | sign)
}

// normalEdge settles a point that the curve may pass below, and gives no sign.
func (s *Stream) normalEdge(layer uint64, x float64) float64 {
	if layer == 0 {
		for {
			if excess := s.exponential() / bellTail; excess*excess < 2*s.exponential() {
				return bellTail + excess
			}
		}
	}
	if bellFloor[layer]+float64(s.Float64()*(bellFloor[layer+1]-bellFloor[layer])) < bell(x) {
		return x
	}
	return math.Abs(s.normal())
}
