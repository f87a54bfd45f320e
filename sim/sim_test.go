package sim

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

type planned struct {
	at     float64
	phase  Phase
	id     int
	handle Handle
}

// The twin is a list that is searched for its least element.
func TestAgreesWithAList(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 1))
		var s Sim[int]
		var list, gone []planned
		size := 1 << r.IntN(9)
		for id := range 3000 {
			if id == 1500 {
				s.far.sequence = maxSequence - 5
			}
			if now := s.Now(); id%700 == 0 {
				s.Rewind()
				for i := range list {
					list[i].at -= now
				}
			}
			switch op := r.IntN(4); {
			case len(list) == 0 || op < 2 && len(list) < size:
				p := planned{at: s.Now() + float64(r.IntN(size)), phase: Phase(r.IntN(3)), id: id}
				p.handle = s.At(p.at, p.phase, id)
				list = append(list, p)
			case op == 2 && seed%3 > 0, op == 1 && seed%3 == 2:
				i := r.IntN(len(list))
				require.True(t, s.Cancel(list[i].handle))
				gone, list = append(gone, list[i]), slices.Delete(list, i, i+1)
			default:
				want := slices.MinFunc(list, func(a, b planned) int {
					return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.phase, b.phase), a.id-b.id)
				})
				if id%2 == 0 {
					require.Equal(t, want.at, s.Peek())
				}
				got, _ := s.Next()
				require.Equal(t, want.id, got)
				require.Equal(t, want.at, s.Now())
				i := slices.Index(list, want)
				gone, list = append(gone, want), slices.Delete(list, i, i+1)
			}
			require.Equal(t, len(list), s.Len())
			if len(gone) > 0 {
				require.False(t, s.Cancel(gone[r.IntN(len(gone))].handle))
			}
		}
	}
}

func TestCancelledEventsDoNotPileUp(t *testing.T) {
	var s Sim[int]
	for i := range 100 {
		s.At(1, Timer, i)
	}
	for range 100_000 {
		s.Cancel(s.At(2, Timer, 0))
	}
	require.Less(t, len(s.far.slots), 400)
}

func TestOddTimes(t *testing.T) {
	var s Sim[int]
	require.False(t, s.Cancel(s.At(math.Inf(1), Timer, 0)))
	_, ok := s.Next()
	require.False(t, ok)
	s.At(1, Timer, 1)
	s.At(math.Copysign(0, -1), Timer, 2)
	first, _ := s.Next()
	require.Equal(t, 2, first)
	require.Panics(t, func() { s.At(-1, Timer, 0) })
	require.Panics(t, func() { s.At(math.NaN(), Timer, 0) })
	require.Panics(t, func() { s.AdvanceTo(2) })
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	var s Sim[int]
	for i := range 1000 {
		s.At(float64(i), Arrival, i)
	}
	require.Zero(t, testing.AllocsPerRun(1000, func() {
		e, _ := s.Next()
		s.After(1000, Arrival, e)
	}))
}
