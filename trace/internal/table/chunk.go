package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// chunkBytes of text, and the rows made of it, fit a processor's own cache.
const chunkBytes = 128 << 10

// A chunk is some whole records, with room after them for [value.Scan].
type chunk struct {
	text  []byte
	line  int64 // of the first
	final bool
}

// A chunker cuts a file into chunks.
type chunker struct {
	file      *input.File
	separator byte
	line      int64
	rest      []byte // read, but not in a chunk yet
}

// next fills c, and reuses its room.
func (s *chunker) next(c *chunk) error {
	c.text = append(c.text[:0], s.rest...)
	for text := c.text; ; {
		want := max(chunkBytes, min(len(text), input.MaxLine-len(text)))
		text = slices.Grow(text, want+value.Padding)
		n, err := input.Fill(s.file, text[len(text):len(text)+want])
		text = text[:len(text)+n]
		if c.final = errors.Is(err, io.EOF); err != nil && !c.final {
			return s.file.Failed(s.line+countLines(text), err)
		}
		whole := len(text)
		if !c.final {
			// The last record that is not blank is held back, so that it is in the final chunk.
			whole = wholeRecords(bytes.TrimRight(text, "\r\n"), s.separator)
		}
		if whole == 0 && !c.final {
			whole = wholeRecords(text, s.separator)
		}
		if whole > 0 || c.final {
			s.rest = append(s.rest[:0], text[whole:]...)
			c.text, c.line = text[:whole], s.line
			s.line += countLines(c.text)
			return nil
		}
		if len(text) >= input.MaxLine {
			return s.file.Failed(s.line, bufio.ErrTooLong)
		}
	}
}

// parse passes all of the file through a parser, and into the log.
func (s *chunker) parse(log *sink.Log, newParser func() *csvParser) error {
	p := newParser()
	for c := new(chunk); !c.final; {
		if err := s.next(c); err != nil {
			return err
		}
		if err := p.parse(c); err != nil {
			return err
		}
		if err := log.Commit(p.batch); err != nil {
			return err
		}
	}
	return nil
}
