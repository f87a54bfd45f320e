// Package spool keeps rows of numbers in order of a key, in bounded memory. It
// is an external merge sort: rows gather in memory, go to a temporary file in
// sorted runs, and are merged at the end. Rows with equal keys keep their
// order, and rows that come in order are never moved.
package spool

import (
	"math"
	"slices"
)

const (
	// Budget is the memory that rows, and the sorting of them, may take.
	Budget = 24 << 20
	// BlockBytes is a good size for a block. A merge holds one for each run.
	BlockBytes = 64 << 10
)

// A Spool takes blocks of rows, and after Finish gives them back sorted.
type Spool struct {
	shape  Shape
	budget int

	rows        int64
	least, most key
	last        key

	held      []*Block // not yet in the file
	heldBytes int
	shuffled  bool // held is out of order, in itself or after the file's last run
	spare     []*Block
	sorter    sorter

	file    *file
	runs    []run
	tail    key // of the last run
	largest int // block in the file
}

// New returns an empty spool that keeps to a budget of bytes.
func New(shape Shape, budget int) *Spool {
	low, high := key{hi: math.Inf(-1)}, key{hi: math.Inf(1)}
	return &Spool{shape: shape, budget: budget, least: high, most: low, last: low}
}

// Len returns the number of rows.
func (s *Spool) Len() int64 { return s.rows }

// Range returns the least and the greatest key, or zeros if there is none.
func (s *Spool) Range() (least, most [2]float64) {
	if s.rows == 0 {
		return least, most
	}
	return [2]float64{s.least.hi, s.least.lo}, [2]float64{s.most.hi, s.most.lo}
}

// Add takes the rows of b, whose keys must be finite, and leaves b empty.
func (s *Spool) Add(b *Block) error {
	if len(b.Numbers) == 0 {
		return nil
	}
	defer b.Reset()
	s.survey(b)
	if s.file != nil && len(s.held) == 0 && !s.shuffled {
		return s.write(b)
	}
	kept := s.blank()
	kept.Numbers, kept.Text = append(kept.Numbers, b.Numbers...), append(kept.Text, b.Text...)
	s.held = append(s.held, kept)
	s.heldBytes += b.Bytes() + len(b.Numbers)/s.shape.Width*sortBytes
	if !s.shuffled && s.file == nil && s.heldBytes >= s.budget/4 {
		// Rows in order gain nothing by staying. Without a file they may, while there is room.
		s.file, _ = newFile()
	}
	if s.heldBytes < s.budget && (s.shuffled || s.file == nil) {
		return nil
	}
	return s.spill()
}

// survey notes the range of b's keys, and whether they keep the order.
func (s *Spool) survey(b *Block) {
	numbers, width, last := b.Numbers, s.shape.Width, s.last
	s.widen(b.key(0))
	for at := 0; at+1 < len(numbers); at += width {
		k := key{numbers[at], numbers[at+1]}
		if k.before(last) {
			s.shuffled = true
			s.widen(last)
			s.widen(k)
		}
		last = k
	}
	s.widen(last)
	s.last = last
	s.rows += int64(len(numbers) / width)
}

func (s *Spool) widen(k key) {
	if k.before(s.least) {
		s.least = k
	}
	if s.most.before(k) {
		s.most = k
	}
}

func (s *Spool) blank() *Block {
	if len(s.spare) == 0 {
		return new(Block)
	}
	b := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	b.Reset()
	return b
}

// spill moves the rows held to the file, in order.
func (s *Spool) spill() (err error) {
	if s.file == nil {
		if s.file, err = newFile(); err != nil {
			return err
		}
	}
	err = s.drain(s.write)
	s.spare, s.held = append(s.spare, s.held...), s.held[:0]
	s.heldBytes, s.shuffled, s.last = 0, false, s.tail
	return err
}

// drain passes the rows held to emit, in order.
func (s *Spool) drain(emit func(*Block) error) error {
	if s.shuffled {
		return s.sorter.sort(s.shape, s.held, emit)
	}
	for _, b := range s.held {
		if err := emit(b); err != nil {
			return err
		}
	}
	return nil
}

// write adds a sorted block to the last run, or starts another with it.
func (s *Spool) write(b *Block) error {
	if len(s.runs) == 0 || b.key(0).before(s.tail) {
		s.runs = append(s.runs, run{start: s.file.size})
	}
	s.largest = max(s.largest, b.Bytes())
	err := s.file.append(b)
	s.runs[len(s.runs)-1].end, s.tail = s.file.size, b.key(len(b.Numbers)-s.shape.Width)
	return err
}

// Finish ends the adding, and sorts. A merge calls check often, and stops at its error.
func (s *Spool) Finish(check func() error) error {
	defer func() { s.spare, s.sorter = nil, sorter{} }()
	if s.file == nil {
		return s.sortInMemory()
	}
	if err := s.spill(); err != nil {
		return err
	}
	for len(s.runs) > 1 {
		if err := s.mergeRuns(check); err != nil {
			return err
		}
	}
	return nil
}

func (s *Spool) sortInMemory() error {
	if !s.shuffled {
		return nil
	}
	var sorted []*Block
	err := s.drain(func(b *Block) error {
		sorted = append(sorted, &Block{slices.Clone(b.Numbers), slices.Clone(b.Text)})
		return nil
	})
	s.held = sorted
	return err
}

// Reader returns a reader at the first block. Readers are independent, also
// in different goroutines.
func (s *Spool) Reader() Reader {
	if s.file == nil {
		return Reader{held: s.held}
	}
	return Reader{file: s.file, left: s.runs[0]}
}

// Close frees the temporary file, if there is one.
func (s *Spool) Close() error { return s.file.discard() }
