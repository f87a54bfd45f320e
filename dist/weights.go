package dist

// pick draws an index with chances in proportion to weights, which add up to total.
func (s *Stream) pick(weights []float64, total float64) int {
	point := s.Float64() * total // below total, even after rounding
	index, reached := 0, 0.0
	// Counting to the end costs less than a branch that cannot be predicted.
	for _, w := range weights[:len(weights)-1] {
		if reached += w; reached <= point {
			index++
		}
	}
	return index
}

// average returns the weighted mean of f. What has no weight is left out, as it may be infinite.
func average(weights []float64, f func(i int) float64) float64 {
	total := 0.0
	for i, w := range weights {
		if w > 0 {
			total += float64(w * f(i))
		}
	}
	return total / sum(weights)
}

func averageComplex(weights []float64, f func(i int) complex128) complex128 {
	var re, im float64 // apart, since a complex product would turn +Inf into NaN
	for i, w := range weights {
		if w > 0 {
			z := f(i)
			re, im = re+w*real(z), im+w*imag(z)
		}
	}
	return complex(re/sum(weights), im/sum(weights))
}
