package analytic_test

import (
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/analytic"
)

// BenchmarkMVAAgainstOctave solves 3 chains of 20 jobs at 10 stations here and
// with Octave's queueing package, and reports how many times as fast this is.
// Octave is charged the processor time of its call alone, and this the elapsed
// time, so a busy machine lowers the ratio.
func BenchmarkMVAAgainstOctave(b *testing.B) {
	if exec.CommandContext(b.Context(), "octave-cli", "--eval", "pkg load queueing").Run() != nil {
		b.Skip("needs Octave and its queueing package: apt-get install octave-queueing")
	}
	network, matrix := make(chains, 3), ""
	for r := range network {
		network[r] = analytic.Chain{Jobs: 20, Think: float64(5 * r)}
		for k := range 10 {
			network[r].Demands = append(network[r].Demands, float64(1+(7*r+3*k)%11)/8)
		}
		matrix += strings.Trim(fmt.Sprint(network[r].Demands), "[]") + ";"
	}
	output, err := exec.CommandContext(b.Context(), "octave-cli", "--eval", `pkg load queueing; start = cputime;
		[U, R, Q, X] = qncmmva([20 20 20], [`+matrix+`], ones(3, 10), ones(1, 10), [0 5 10]);
		printf("%.17g ", cputime - start, X(:, 1), R');`).Output()
	require.NoError(b, err)
	var theirs []float64
	for field := range strings.FieldsSeq(string(output)) {
		x, err := strconv.ParseFloat(field, 64)
		require.NoError(b, err)
		theirs = append(theirs, x)
	}

	var ours analytic.Steady
	for b.Loop() {
		ours = must(analytic.MVA(make(stations, 10), network))
	}
	require.InEpsilonSlice(b, theirs[1:], slices.Concat(ours.Throughput, slices.Concat(ours.Residence...)), 1e-12)
	b.ReportMetric(theirs[0]/(b.Elapsed().Seconds()/float64(b.N)), "x-octave")
}
