//go:build !purego

package dist

// exponentialsWithin gives the same bits as portableExponentials. The compiler's
// form of that takes twice the instructions, and a tenth of a simple model's time.
//
//go:noescape
func exponentialsWithin(s *Stream, block []float64, mean float64) (n int, layer uint64, x float64)
