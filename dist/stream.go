package dist

import (
	"encoding/binary"
	"hash/fnv"

	"golang.org/x/exp/rand" //nolint:staticcheck // deprecated upstream; pinned, and guarded by a golden test
)

// A Stream is a sequence of random numbers from a 128-bit PCG generator. It is
// also a source for math/rand/v2.
type Stream struct {
	pcg     rand.PCGSource // first, for ziggurat_amd64.s
	weibull weibullForm    // the last one used, since it takes a search to find
}

// NewStream returns the stream that a seed, a replication and a name stand
// for. Streams that differ in any of the three are independent.
func NewStream(seed uint64, replication int, name string) *Stream {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	high := mix(mix(mix(seed)+uint64(replication)) + hash.Sum64())
	low := mix(mix(mix(hash.Sum64())+seed) + uint64(replication))

	var state [16]byte
	binary.BigEndian.PutUint64(state[:], high)
	binary.BigEndian.PutUint64(state[8:], low)
	s := new(Stream)
	_ = s.pcg.UnmarshalBinary(state[:]) // it refuses only a shorter state
	return s
}

// mix is the output function of SplitMix64, a bijection that spreads every bit.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Uint64 returns 64 random bits.
func (s *Stream) Uint64() uint64 { return s.pcg.Uint64() }

// Float64 returns a number drawn uniformly from [0, 1).
func (s *Stream) Float64() float64 { return unit(s.pcg.Uint64()) }

// unit turns the top 53 bits of u into a number in [0, 1).
func unit(u uint64) float64 { return float64(float64(int64(u>>11)) * 0x1p-53) }
