package mixture

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// A shape is a mean x and y, the variance of x, their covariance, and the variance of y.
type shape [5]float64

func draw(n int, shapes ...shape) [][]float64 {
	random := rand.New(rand.NewPCG(1, 2))
	rows := make([][]float64, n)
	for i := range rows {
		s, u, v := shapes[i%len(shapes)], random.NormFloat64(), random.NormFloat64()
		slope := s[3] / math.Sqrt(s[2])
		rows[i] = []float64{s[0] + math.Sqrt(s[2])*u, s[1] + slope*u + math.Sqrt(s[4]-slope*slope)*v}
	}
	return rows
}

// The three components are those of Materna's own test (1979).
func TestRecoversMaternasGenerator(t *testing.T) {
	shapes := []shape{{10, 10, 4, 1.732, 1}, {10, 13, 0.25, 0, 0.25}, {14, 13, 4, -1.732, 1}}
	found, err := Fit(draw(30_000, shapes...))
	require.NoError(t, err)
	require.Len(t, found, 3)
	var overall shape
	for _, want := range shapes {
		i := slices.IndexFunc(found, func(c Component) bool { return math.Hypot(c.Mean[0]-want[0], c.Mean[1]-want[1]) < 0.1 })
		require.NotEqual(t, -1, i, "no component at %v", want[:2])
		c := found[i]
		require.InDelta(t, 1./3, c.Weight, 0.02)
		got := []float64{c.Covariance[0][0], c.Covariance[0][1], c.Covariance[1][1]}
		require.InDeltaSlice(t, want[2:], got, 0.06*want[2])
		require.InDelta(t, c.Covariance[0][1], c.Factor[0][0]*c.Factor[1][0], 1e-12)
		require.Zero(t, c.Factor[0][1])
		x, y := c.Mean[0]-34./3, c.Mean[1]-12
		for j, term := range (shape{c.Mean[0], c.Mean[1], c.Covariance[0][0] + x*x, c.Covariance[0][1] + x*y, c.Covariance[1][1] + y*y}) {
			overall[j] += c.Weight * term
		}
	}
	require.InDeltaSlice(t, []float64{11.3333, 12, 6.3056, 1.3333, 2.75}, overall[:], 0.12)
}

func TestOneNormalStaysOne(t *testing.T) {
	found, err := Fit(draw(2000, shape{1e6, 0, 1e4, 5, 0.01}))
	require.NoError(t, err)
	require.Len(t, found, 1)
}

func TestAwkwardRows(t *testing.T) {
	found, err := Fit(slices.Repeat([][]float64{{1, 2}, {1, 2}, {3, 6}}, 50))
	require.NoError(t, err)
	require.Len(t, found, 2)
	require.InDeltaSlice(t, []float64{2. / 3, 1, 2}, append([]float64{found[0].Weight}, found[0].Mean...), 1e-9)

	for _, rows := range [][][]float64{nil, {{1}}, {{1, 2}, {1, 3}}, {{math.NaN()}, {1}}} {
		_, err := Fit(rows)
		require.Error(t, err)
	}
}
