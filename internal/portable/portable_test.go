package portable

import (
	"encoding/binary"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAgreesWithPackageMath(t *testing.T) {
	lgamma := func(x float64) float64 { y, _ := math.Lgamma(x); return y }
	random, hash := rand.New(rand.NewPCG(1, 2)), fnv.New64a()
	near := func(name string, x, got, want, relative, absolute float64) {
		if !(math.Abs(got-want) <= relative*math.Abs(want)+absolute) {
			require.Failf(t, "too far apart", "%s(%v) = %v, not %v", name, x, got, want)
		}
		hash.Write(binary.BigEndian.AppendUint64(nil, math.Float64bits(got)))
	}
	for range 100_000 {
		x := math.Ldexp(1+float64(random.Float64()), random.IntN(40)-31) // up to 512
		wide := math.Ldexp(x, random.IntN(1900)-950)
		near("Exp", x, Exp(x), math.Exp(x), 7e-16, 0)
		near("Exp", -x, Exp(-x), math.Exp(-x), 7e-16, 0)
		near("Log", x, Log(x), math.Log(x), 5e-16, 0)
		near("Log", wide, Log(wide), math.Log(wide), 5e-16, 0)
		near("Log1p", x, Log1p(x), math.Log1p(x), 7e-16, 0)
		near("Log1p", x, Log1p(float64(-x/513)), math.Log1p(-x/513), 7e-16, 0)
		near("Pow", x, Pow(x, -1.7), math.Pow(x, -1.7), 2e-14, 0)
		near("Pow", x, Pow(-x, 7), math.Pow(-x, 7), 2e-15, 0)
		near("LogGamma", x, LogGamma(x), lgamma(x), 1e-15, 2e-14)
		near("Sin", x, Sin(x), math.Sin(x), 0, 3e-16)
		near("Cos", x, Cos(-x), math.Cos(x), 0, 3e-16)
		far := float64(x * 1e9)
		near("Sin", far, Sin(far), math.Sin(far), 0, 3e-16*(1+far))
	}
	require.Equal(t, uint64(0x587bb742aceb028f), hash.Sum64(), "the bits must be the same on every processor")
}

func TestSpecialCases(t *testing.T) {
	inf := math.Inf(1)
	for i, pair := range [][2]float64{
		{Exp(0), 1}, {Exp(inf), inf}, {Exp(709.9), inf}, {Exp(-inf), 0}, {Exp(-745), 5e-324},
		{Log(1), 0}, {Log(0), -inf}, {Log(inf), inf}, {Log(2), math.Ln2}, {Log1p(-1), -inf}, {Log1p(1e-20), 1e-20},
		{Pow(10, 3), 1000}, {Pow(10, -3), 0.001}, {Pow(2, 1023), 0x1p1023}, {Pow(9, 0.5), 3}, {Pow(0, 0), 1},
		{Pow(0, -1), inf}, {Pow(-1, 2001), -1}, {Pow(0.5, inf), 0}, {Sin(0), 0}, {Cos(0), 1}, {Cos(math.Pi), -1},
	} {
		require.Equal(t, math.Float64bits(pair[1]), math.Float64bits(pair[0]), "case %d is %v", i, pair[0])
	}
	for _, x := range []float64{Exp(math.NaN()), Log(-1), Log1p(-2), Pow(-2, 0.3), Pow(math.NaN(), 0), Sin(inf)} {
		require.True(t, math.IsNaN(x))
	}
}
