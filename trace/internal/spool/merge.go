package spool

import (
	"errors"
	"io"
	"slices"
)

// A strand is a run that is being merged.
type strand struct {
	reader Reader
	block  *Block
	at     int
}

// A head is the next key of a strand. The earlier strand wins a tie.
type head struct {
	key
	strand int
}

func (h head) leads(other head) bool {
	if h.key == other.key {
		return h.strand < other.strand
	}
	return h.before(other.key)
}

// mergeRuns merges the runs, as many at a time as the budget has blocks, into a new file.
func (s *Spool) mergeRuns(check func() error) error {
	merged, err := newFile()
	if err != nil {
		return err
	}
	old, runs := s.file, s.runs
	s.file, s.runs = merged, nil
	for group := range slices.Chunk(runs, max(2, s.budget/s.largest)) {
		if err = s.merge(old, group, check); err != nil {
			break
		}
	}
	return errors.Join(err, old.discard())
}

func (s *Spool) merge(from *file, runs []run, check func() error) (err error) {
	strands, heap := make([]strand, len(runs)), make([]head, len(runs))
	for i, r := range runs {
		st := &strands[i]
		st.reader = Reader{file: from, left: r, block: *s.blank()}
		if st.block, err = st.reader.Next(); err != nil {
			return err
		}
		heap[i] = head{st.block.key(0), i}
	}
	for i := len(heap)/2 - 1; i >= 0; i-- {
		sink(heap, i)
	}
	for out := s.blank(); len(heap) > 0; {
		st := &strands[heap[0].strand]
		out.copyRow(s.shape, st.block, st.at)
		switch err := st.advance(s.shape.Width); {
		case err == nil:
			heap[0].key = st.block.key(st.at)
		case errors.Is(err, io.EOF):
			s.spare = append(s.spare, &st.reader.block)
			heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
		default:
			return err
		}
		sink(heap, 0)
		if out.Bytes() >= BlockBytes || len(heap) == 0 {
			if err := errors.Join(s.write(out), check()); err != nil {
				return err
			}
			out.Reset()
		}
	}
	return nil
}

func (st *strand) advance(width int) (err error) {
	if st.at += width; st.at == len(st.block.Numbers) {
		st.at = 0
		st.block, err = st.reader.Next()
	}
	return err
}

// sink moves heap[i] down to its place.
func sink(heap []head, i int) {
	for {
		child := 2*i + 1
		if child+1 < len(heap) && heap[child+1].leads(heap[child]) {
			child++
		}
		if child >= len(heap) || !heap[child].leads(heap[i]) {
			return
		}
		heap[i], heap[child], i = heap[child], heap[i], child
	}
}
