//go:build unix

package markov_test

import (
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/study/internal/markov"
)

// The last size has too many states, and shows how soon that is found.
func BenchmarkCentralServer(b *testing.B) {
	cpu := func() time.Duration {
		var usage syscall.Rusage
		require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	for _, size := range [][2]int{{40, 3}, {40, 6}, {40, 10}, {40, 15}, {40, 20}, {40, 39}, {400, 40}} {
		b.Run(fmt.Sprint(size[0], " terminals ", size[1], " slots"), func(b *testing.B) {
			m, began := model(b, fourStations, size[0], size[1]), cpu()
			for b.Loop() {
				if s, err := markov.Solve(b.Context(), m); err == nil {
					b.ReportMetric(float64(s.States), "states")
				}
			}
			b.ReportMetric((cpu()-began).Seconds()/float64(b.N), "cpu-s/op")
		})
	}
}
