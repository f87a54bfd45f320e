package spool

import (
	"cmp"
	"math"
	"slices"
)

// sortBytes is the memory that sorting takes for each row: two entries.
const sortBytes = 32

// An entry stands for a row while it is sorted.
type entry struct {
	rank      uint64 // in the order of the key's first number
	block, at uint32
}

// A sorter sorts the rows of some blocks, and keeps its room for the next time.
type sorter struct {
	entries, other []entry
	out            Block
}

// sort passes the rows of blocks to emit, in order and in blocks of its own.
func (s *sorter) sort(shape Shape, blocks []*Block, emit func(*Block) error) error {
	rows := 0
	for _, b := range blocks {
		rows += len(b.Numbers) / shape.Width
	}
	if cap(s.entries) < rows {
		room := rows + rows/16 // later runs differ a little in size
		s.entries, s.other = make([]entry, room), make([]entry, room)
	}
	s.entries, s.other = s.entries[:0], s.other[:rows]
	for i, b := range blocks {
		for at := 0; at < len(b.Numbers); at += shape.Width {
			s.entries = append(s.entries, entry{rank(b.Numbers[at]), uint32(i), uint32(at)})
		}
	}
	s.byRank()
	s.settleTies(blocks)
	for i, e := range s.entries {
		s.out.copyRow(shape, blocks[e.block], int(e.at))
		if s.out.Bytes() >= BlockBytes || i == rows-1 {
			if err := emit(&s.out); err != nil {
				return err
			}
			s.out.Reset()
		}
	}
	return nil
}

// rank maps numbers to integers in the same order.
func rank(x float64) uint64 {
	if x == 0 {
		return 1 << 63
	}
	b := math.Float64bits(x)
	return b ^ (uint64(int64(b)>>63) | 1<<63)
}

// byRank is a radix sort, which is stable and several times as fast as
// slices.SortFunc on a million entries.
func (s *sorter) byRank() {
	const digitBits, digits = 11, 1 << 11
	var varying uint64
	for _, e := range s.entries {
		varying |= e.rank ^ s.entries[0].rank
	}
	for shift := 0; shift < 64; shift += digitBits {
		if varying>>shift%digits == 0 {
			continue
		}
		var next [digits]uint32
		for _, e := range s.entries {
			next[e.rank>>shift%digits]++
		}
		var sum uint32
		for digit, count := range next {
			next[digit], sum = sum, sum+count
		}
		for _, e := range s.entries {
			digit := e.rank >> shift % digits
			s.other[next[digit]] = e
			next[digit]++
		}
		s.entries, s.other = s.other, s.entries
	}
}

// settleTies orders the entries of equal rank by the key's second number.
func (s *sorter) settleTies(blocks []*Block) {
	bySecond := func(a, b entry) int {
		return cmp.Compare(blocks[a.block].Numbers[a.at+1], blocks[b.block].Numbers[b.at+1])
	}
	for rest := s.entries; len(rest) > 1; {
		n := 1
		for n < len(rest) && rest[n].rank == rest[0].rank {
			n++
		}
		if n > 1 {
			slices.SortStableFunc(rest[:n], bySecond)
		}
		rest = rest[n:]
	}
}
