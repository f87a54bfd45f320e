package spool

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// A file is a temporary file of blocks. Each is stored as the lengths of its
// two parts, then the parts.
type file struct {
	*os.File
	size     int64
	unlinked bool
}

// A run is a stretch of a file whose rows are in order.
type run struct{ start, end int64 }

func newFile() (*file, error) {
	f, err := os.CreateTemp("", "lindley-trace-")
	if err != nil {
		return nil, explain(err)
	}
	// Where an open file can be unlinked, not even a kill leaves it behind.
	return &file{File: f, unlinked: os.Remove(f.Name()) == nil}, nil
}

func explain(err error) error {
	return fmt.Errorf("a trace this large is kept in a temporary file: %w; free some room, or name another folder in TMPDIR", err)
}

func (f *file) discard() error {
	switch {
	case f == nil:
		return nil
	case f.unlinked:
		return f.Close()
	}
	return errors.Join(f.Close(), os.Remove(f.Name()))
}

func (f *file) append(b *Block) error {
	lengths := [2]float64{float64(len(b.Numbers)), float64(len(b.Text))}
	for _, part := range [...][]byte{asBytes(lengths[:]), asBytes(b.Numbers), b.Text} {
		if _, err := f.WriteAt(part, f.size); err != nil {
			return explain(err)
		}
		f.size += int64(len(part))
	}
	return nil
}

// A Reader goes through a spool's blocks in order.
type Reader struct {
	held    []*Block
	file    *file
	left    run
	lengths [2]float64
	block   Block
}

// Next returns the next block, which is never empty and is valid until the
// next call, or io.EOF.
func (r *Reader) Next() (*Block, error) {
	if len(r.held) > 0 {
		b := r.held[0]
		r.held = r.held[1:]
		return b, nil
	}
	if r.left.start == r.left.end {
		return nil, io.EOF
	}
	if err := r.read(asBytes(r.lengths[:])); err != nil {
		return nil, err
	}
	b, numbers, text := &r.block, int(r.lengths[0]), int(r.lengths[1])
	b.Numbers = slices.Grow(b.Numbers[:0], numbers)[:numbers]
	b.Text = slices.Grow(b.Text[:0], text)[:text]
	if err := r.read(asBytes(b.Numbers)); err != nil {
		return nil, err
	}
	return b, r.read(b.Text)
}

func (r *Reader) read(dst []byte) error {
	n, err := r.file.ReadAt(dst, r.left.start)
	r.left.start += int64(n)
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return fmt.Errorf("reading the trace back from its temporary file: %w", err)
	}
	return nil
}
