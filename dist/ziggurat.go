package dist

import "github.com/lindley-sim/lindley/internal/portable"

// The ziggurat of Marsaglia and Tsang (2000) covers exp(-x) with layers of
// equal area. It is written out because the one in math/rand/v2 reaches its
// generator through an interface and keeps only 32 bits of a value.
const (
	layers    = 256
	tailStart = 7.69711747013104972
)

// Layer i is layerWidth[i] wide and lies between layerFloor[i] and layerFloor[i+1].
// Its points are layerStep[i] apart.
var layerWidth, layerFloor, layerStep = buildLayers()

func buildLayers() (width, floor, step [layers + 1]float64) {
	floor[1] = portable.Exp(-tailStart)
	width[0], width[1] = tailStart+1, tailStart
	area := float64(width[0] * floor[1])
	for i := 2; i < layers; i++ {
		floor[i] = floor[i-1] + area/width[i-1]
		width[i] = -portable.Log(floor[i])
	}
	floor[layers] = 1
	for i, w := range width {
		step[i] = w * 0x1p-53
	}
	return width, floor, step
}

// exponential draws an exponential variate with mean 1.
func (s *Stream) exponential() float64 {
	u := s.pcg.Uint64()
	layer := u & (layers - 1)
	x := float64(float64(int64(u>>11)) * layerStep[layer])
	if x >= layerWidth[layer+1] {
		return s.exponentialEdge(layer, x)
	}
	return x
}

// portableExponentials fills a block up to the first point that needs
// exponentialEdge. It returns how many it has filled and, unless that is all, the point.
func portableExponentials(s *Stream, block []float64, mean float64) (n int, layer uint64, x float64) {
	for n = range block {
		u := s.pcg.Uint64()
		layer = u & (layers - 1)
		if x = float64(int64(u>>11)) * layerStep[layer]; x >= layerWidth[layer+1] {
			return n, layer, x
		}
		block[n] = mean * x
	}
	return len(block), 0, 0
}

// exponentialEdge settles a point that the curve may pass below.
func (s *Stream) exponentialEdge(layer uint64, x float64) float64 {
	if layer == 0 {
		return tailStart + s.exponential()
	}
	y := layerFloor[layer] + float64(s.Float64()*(layerFloor[layer+1]-layerFloor[layer]))
	if y < portable.Exp(-x) {
		return x
	}
	return s.exponential()
}
