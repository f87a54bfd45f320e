package dist_test

import (
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/lindley-sim/lindley/dist"
)

var _ rand.Source = new(dist.Stream)

// A seed must give the same run in every release and on every processor. When
// this fails for a new specimen, add its line to the file; change no other.
func TestGoldenSamples(t *testing.T) {
	var got strings.Builder
	stream := dist.NewStream(1, 0, "golden")
	fmt.Fprintf(&got, "stream: %016x %016x %v\n", stream.Uint64(), stream.Uint64(), stream.Float64())
	for _, s := range specimens() {
		values, hash := s.draw(50_000), fnv.New64a()
		require.NoError(t, binary.Write(hash, binary.BigEndian, values))
		fmt.Fprintf(&got, "%s: first %v, hash %016x\n", s.name, values[0], hash.Sum64())
	}
	want, err := os.ReadFile("testdata/samples.txt")
	require.NoError(t, err)
	require.Equal(t, strings.ReplaceAll(string(want), "\r", ""), got.String())
}

func TestNeighbouringStreamsAreUncorrelated(t *testing.T) {
	const n = 10_000
	var series [][]float64
	for seed := range uint64(3) {
		for replication := range 3 {
			for _, name := range []string{"", "a", "b"} {
				values := make([]float64, n)
				dist.Fill(dist.Uniform{Max: 1}, dist.NewStream(seed, replication, name), values)
				for _, other := range series {
					require.InDelta(t, 0, stat.Correlation(values, other, nil), 0.05) // five standard errors
				}
				series = append(series, values)
			}
		}
	}
}
