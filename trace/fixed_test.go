package trace_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace"
)

// Lines of a fixed format are read a column at a time. Keeping the text turns that off.
func TestFixedFormatsAgreeWithTheGeneralPath(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		// The clocks pass a power of ten, a multiple of 1e8, or the most that a float64 holds.
		clock := []float64{0, 9990, 99_999_990, 1_699_999_990, 9_007_199_240, 1_699_999_999_990, 1e15}[r.IntN(7)]
		places, mean := r.IntN(10), []float64{0.5, 3, 1e6}[r.IntN(3)]
		text := []byte("arrival,service\n")
		for range 1500 {
			clock += 0.02 * r.ExpFloat64()
			text = fmt.Appendf(text, "%.*f,%.*f\n", places, clock, places/2, mean*r.ExpFloat64())
		}
		for range r.IntN(8) { // flaws that leave the length of a line as it is
			const flaws = "0123456789.,e-/: \n"
			text[len(text)-1-r.IntN(len(text)/3)] = flaws[r.IntN(len(flaws))]
		}
		var outcomes [2]string
		for i := range outcomes {
			tr, err := trace.Read(t.Context(), "log", strings.NewReader(string(text)), trace.Options{SkipInvalid: true, KeepText: i == 0})
			if outcomes[i] = fmt.Sprint(err); err == nil {
				outcomes[i] = fmt.Sprint(records(t, tr), tr.Skipped, tr.Warnings)
			}
		}
		require.Equal(t, outcomes[0], outcomes[1])
	}
}
