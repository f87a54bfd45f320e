package memory

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/trace/reference"
)

func TestCacheOnATraceWorkedByHand(t *testing.T) {
	kinds := map[byte]reference.Kind{'R': reference.Read, 'W': reference.Write, 'I': reference.IOWrite}
	for want, l := range map[string]Layout{
		"mmmhmhmmmhmmmhmmm": {Sets: 2, Ways: 2, Line: 1, Replacement: LRU, Invalidate: true},
		"mmmhmmmmmhmmmmmmm": {Sets: 2, Ways: 2, Line: 1, Replacement: FIFO, Invalidate: true},
		"mmmhmmhmmmmmmhmmm": {Sets: 4, Ways: 1, Line: 1, Replacement: FIFO, Invalidate: true},
		"mhmhmhhhhhmhmhhhm": {Sets: 2, Ways: 2, Line: 2, Replacement: LRU, Invalidate: true},
		"mmmhmhmmhhhmmhmhm": {Sets: 2, Ways: 2, Line: 1, Replacement: LRU, Allocate: true},
	} {
		c, got := NewCache(l, nil), ""
		for word := range strings.FieldsSeq("R0 R1 R2 R0 R4 R0 R2 W5 R5 R1 I0 R0 R3 R8 R1 W9 R9 R4") {
			address, _ := strconv.Atoi(word[1:])
			if hit := c.Access(reference.Reference{Address: uint64(address), Size: 1, Kind: kinds[word[0]]}); word[0] != 'I' {
				got += map[bool]string{true: "h", false: "m"}[hit]
			}
		}
		require.Equal(t, want, got)
	}
}

// A slowCache stamps each line with a time, and searches them all for a victim.
type slowCache struct {
	Layout
	stamps        map[uint64]int
	dirty         map[uint64]bool
	now           int
	loads, stores int64
}

func (c *slowCache) touch(line uint64, kind reference.Kind) bool {
	c.now++
	_, hit := c.stamps[line]
	leave := func(line uint64) { delete(c.stamps, line); delete(c.dirty, line) }
	switch {
	case kind == reference.IOWrite:
		if c.Invalidate {
			leave(line)
		}
		return hit
	case kind == reference.CopyBack:
		if c.dirty[line] {
			c.stores, c.dirty[line] = c.stores+1, false
		}
		return hit
	case !hit && kind == reference.Write && !c.Allocate:
		c.stores++
		return false
	case !hit:
		var rivals []uint64
		for other := range c.stamps {
			if other%uint64(c.Sets) == line%uint64(c.Sets) {
				rivals = append(rivals, other)
			}
		}
		if c.loads++; len(rivals) == c.Ways {
			victim := slices.MinFunc(rivals, func(a, b uint64) int { return c.stamps[a] - c.stamps[b] })
			c.touch(victim, reference.CopyBack)
			leave(victim)
		}
	}
	if !hit || c.Replacement == LRU {
		c.stamps[line] = c.now
	}
	if writes := kind == reference.Write || kind == reference.Modify; writes && c.WriteBack {
		c.dirty[line] = true
	} else if writes {
		c.stores++
	}
	return hit
}

func TestCacheAgainstASlowTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		l := Layout{1 + r.IntN(5), 1 + r.IntN(4), 1 + r.IntN(6), []Replacement{LRU, FIFO}[r.IntN(2)], r.IntN(2) == 0, r.IntN(2) == 0, r.IntN(2) == 0}
		fast, slow := NewCache(l, nil), &slowCache{Layout: l, stamps: map[uint64]int{}, dirty: map[uint64]bool{}}
		for range 300 {
			ref := reference.Reference{Address: r.Uint64N(80), Size: 1 + r.Uint32N(8), Kind: reference.Kind(r.IntN(6))}
			first, last := ref.Address, ref.Address+uint64(ref.Size)-1
			if ref.Kind >= reference.IOWrite && r.IntN(20) == 0 {
				ref.Size, first, last = 0, 0, 99
			}
			hit := true
			for line := first / uint64(l.Line); line <= last/uint64(l.Line); line++ {
				hit = slow.touch(line, ref.Kind) && hit
			}
			if got := fast.Access(ref); got != hit && ref.Size > 0 {
				t.Fatalf("%+v in %+v: hit is %v", ref, l, got)
			}
		}
		require.Equal(t, []int64{slow.loads, slow.stores, int64(len(slow.stamps))}, []int64{fast.Loads, fast.Stores, fast.Filled}, "%+v", l)
	}
}

func distinct(pages []uint64) int { return len(slices.Compact(slices.Sorted(slices.Values(pages)))) }

func TestWindowStackAndTurnoverAgainstTheirDefinitions(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 20 {
		length, span := 1+r.IntN(30), 1+r.Uint64N(150)
		var pages Pages
		var stack Stack
		window, turnover := Window{Length: length}, Turnover{Length: length}
		var all, order []uint64
		for n := 1; n <= 1500; n++ {
			page := r.Uint64N(1+r.Uint64N(span)) * 32
			miss := !slices.Contains(all[max(n-1-length, 0):], page)
			depth := slices.Index(order, page) + 1
			all, order = append(all, page), slices.Insert(slices.DeleteFunc(order, func(p uint64) bool { return p == page }), 0, page)

			number := pages.Number(page)
			if window.Touch(number) != miss || window.Size != distinct(all[max(n-length, 0):]) || stack.Touch(number) != depth {
				t.Fatalf("reference %d, with a window of %d", n, length)
			}
			changed, ended := turnover.Touch(number)
			if require.Equal(t, n > length && n%length == 0, ended); ended {
				require.Equal(t, 2*distinct(all[n-2*length:])-distinct(all[n-2*length:n-length])-distinct(all[n-length:]), changed)
			}
		}
	}
}

func TestModulesOnAStringWorkedByHand(t *testing.T) {
	for _, c := range []struct {
		buffer int
		carry  bool
		want   []int64
	}{
		{0, true, []int64{0, 2, 2, 1}},  // 0 1 | 0 2 1 | 1 | 1 | 1 0 | 0 …
		{1, true, []int64{0, 1, 2, 1}},  // 0 1 2 | 0 1 | 1 | 1 0 | 1 0 …
		{1, false, []int64{0, 1, 1, 1}}, // 0 1 2 | 1 | 1 0 | 0 …
	} {
		m := NewModules(3, c.buffer, c.carry)
		for _, module := range []int{0, 1, 0, 2, 1, 1, 1, 1, 0, 0} {
			m.Request(module)
		}
		require.Equal(t, c.want, m.Cycles, "%+v", c)
	}
}

func TestOnlyAChainThatStaysMarkovIsLumped(t *testing.T) {
	walk := Chain{Shares: []float64{0.1, 0.2, 0.3, 0.4}, Advance: 0.5}
	for _, c := range []*Chain{&walk, {Transitions: walk.Matrix()}} {
		lumped, ok := c.Lump(func(item int) uint64 { return uint64(item % 2) })
		require.True(t, ok)
		require.InDeltaSlice(t, []float64{0.2, 0.8, 0.7, 0.3}, slices.Concat(lumped.Matrix()...), 1e-12)
		_, ok = c.Lump(func(item int) uint64 { return uint64(item / 2) })
		require.False(t, ok)
	}
}
