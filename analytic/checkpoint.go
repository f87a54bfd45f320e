package analytic

import "math"

// A FailureGap is what the time between two failures yields on average.
type FailureGap struct {
	Checkpoints float64
	Kept        float64 // the time up to the last of them; the rest is lost
}

// Checkpoints gives the exact means for a gap that is exponential at a rate. It
// starts with count intervals of length short, and the rest are long. Checkpoints
// take no time. By renewal and reward, the cost of a mixture of gaps is a ratio
// of such means (Benczúr and Krámli, 1979).
func Checkpoints(rate, short, count, long float64) FailureGap {
	early := -math.Expm1(-rate*count*short) / math.Expm1(rate*short)
	late := math.Exp(-rate*count*short) / math.Expm1(rate*long)
	return FailureGap{Checkpoints: early + late, Kept: short*early + long*late}
}
