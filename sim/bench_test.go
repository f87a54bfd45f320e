package sim_test

import (
	"fmt"
	"testing"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim"
)

// The hold model: each event that fires schedules one more.
func BenchmarkHold(b *testing.B) {
	for _, pending := range []int32{4, 1000, 1_000_000} {
		var s sim.Sim[int32]
		stream, gap := dist.NewStream(1, 0, "hold"), dist.Exponential{Mean: 1}
		for i := range pending {
			s.After(gap.Sample(stream), sim.Timer, i)
		}
		b.Run(fmt.Sprint(pending), func(b *testing.B) {
			for b.Loop() {
				e, _ := s.Next()
				s.After(gap.Sample(stream), sim.Timer, e)
			}
		})
	}
}
