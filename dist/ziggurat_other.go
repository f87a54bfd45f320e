//go:build !amd64 || purego

package dist

func exponentialsWithin(s *Stream, block []float64, mean float64) (n int, layer uint64, x float64) {
	return portableExponentials(s, block, mean)
}
