package stats

import "math"

// WarmUp returns how many leading values of a series belong to its transient,
// by MSER-5 (White, Cobb and Spratt, 2000): the cut that leaves the least
// standard error over batches of five. Only the first half is searched, and
// settled is false if the best cut is the last one tried, a sign that the
// series is too short or still drifts.
func WarmUp(series []float64) (cut int, settled bool) {
	const batch = 5
	batches := len(series) / batch
	best := math.Inf(1)
	var mean, squares float64
	for i := batches - 1; i >= 0; i-- {
		x := 0.0
		for _, v := range series[i*batch : (i+1)*batch] {
			x += v
		}
		n := float64(batches - i)
		step := x - mean
		mean += step / n
		squares += float64(step * (x - mean))
		if score := squares / (n * n); i <= batches/2 && score <= best {
			best, cut = score, i
		}
	}
	return cut * batch, cut < batches/2
}
