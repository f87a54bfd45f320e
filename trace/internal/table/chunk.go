package table

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"runtime"
	"slices"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

const (
	// chunkBytes of text, and the rows made of it, fit a processor's own cache.
	chunkBytes = 128 << 10
	// maxParsers is as many as one reader of the file can keep busy.
	maxParsers = 4
)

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

// A lane parses one chunk at a time.
type lane struct {
	chunk
	parser *csvParser
	done   chan error // nil while it has no chunk
}

// parse passes all of the file through parsers, and into the log. With more
// than one processor, chunks are parsed side by side while the next is read.
// They are committed in order, so the outcome is the same.
func (s *chunker) parse(log *sink.Log, newParser func() *csvParser) (err error) {
	lanes := make([]lane, 2*min(runtime.GOMAXPROCS(0), maxParsers)-1)
	var readErr error
	turn := 0
	for final := false; !final; turn++ {
		l := &lanes[turn%len(lanes)]
		if err = l.finish(log); err != nil {
			break
		}
		if readErr = s.next(&l.chunk); readErr != nil {
			break
		}
		if l.parser == nil {
			l.parser = newParser()
		}
		final, l.done = l.final, make(chan error, 1)
		if work := func() { l.done <- l.parser.parse(&l.chunk) }; len(lanes) == 1 || final {
			work()
		} else {
			go work()
		}
	}
	for i := range lanes {
		err = cmp.Or(err, lanes[(turn+i)%len(lanes)].finish(log))
	}
	return cmp.Or(err, readErr)
}

// finish waits for the lane's chunk, if it has one, and commits its jobs.
func (l *lane) finish(log *sink.Log) error {
	if l.done == nil {
		return nil
	}
	err := <-l.done
	if l.done = nil; err != nil {
		return err
	}
	return log.Commit(l.parser.batch)
}
