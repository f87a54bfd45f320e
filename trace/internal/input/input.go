// Package input opens a log: it undoes compression and encoding, shows the
// start for recognising the format, and splits the rest into lines.
package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/charset"
)

const (
	// HeadBytes is how much of a file is seen before it is read.
	HeadBytes = 256 << 10
	// MaxLine is the longest line, in bytes.
	MaxLine = 16 << 20
)

// A File is a log's content as plain bytes.
type File struct {
	io.Reader // of all of it, the head too

	Name string
	Head []byte
	// Line is the number of the line that Lines is at, from 1.
	Line int64
	// Raw is that line as it stands in the file.
	Raw []byte
	// Cut says that this line is the last and has no line break.
	Cut bool

	err error
}

// Open prepares the content of r. The encoding may be empty.
func Open(name string, r io.Reader, encoding string) (*File, error) {
	f := &File{Name: name}
	r, err := unpack(r)
	if err == nil {
		r, err = charset.NewReader(r, encoding)
	}
	if err == nil {
		f.Head, f.Reader, err = peek(r, HeadBytes)
	}
	if err == nil {
		err = refuseContainer(f.Head)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if !f.Binary() && bytes.Count(f.Head, []byte("\r")) > 2*bytes.Count(f.Head, []byte("\n")) && !bytes.Contains(f.Head, []byte("\r\n")) {
		f.Reader = returnReader{f.Reader}
		mendReturns(f.Head)
	}
	return f, nil
}

// Binary reports whether the file is not text. A stray NUL does not make it so.
func (f *File) Binary() bool {
	start := f.Head[:min(len(f.Head), 1024)]
	return bytes.Count(start, []byte{0}) > max(4, len(start)/8)
}

// Whole reports whether the head is all of the file.
func (f *File) Whole() bool { return len(f.Head) < HeadBytes }

// Sample returns the whole lines of the head.
func (f *File) Sample() []byte {
	if f.Whole() {
		return f.Head
	}
	return f.Head[:bytes.LastIndexByte(f.Head, '\n')+1]
}

// Lines yields the lines that are not blank, trimmed. Each is valid until the
// next. Afterwards, [File.Err] says whether the file was read to its end.
func (f *File) Lines() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		scanner := bufio.NewScanner(f)
		scanner.Buffer(make([]byte, 64<<10), MaxLine)
		scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
			n, line, err := bufio.ScanLines(data, atEOF)
			f.Cut = n > 0 && data[n-1] != '\n'
			return n, line, err
		})
		for scanner.Scan() && scanner.Err() == nil {
			f.Line, f.Raw = f.Line+1, scanner.Bytes()
			if line := Trim(untypeset(f.Raw)); len(line) > 0 && !yield(line) {
				return
			}
		}
		if err := scanner.Err(); err != nil {
			f.err = f.Failed(f.Line+1, err)
		}
	}
}

// untypeset undoes what a web page or a word processor does to a log that is pasted into it.
func untypeset(line []byte) []byte {
	if bytes.IndexByte(line, 0xc2) < 0 && bytes.IndexByte(line, 0xe2) < 0 {
		return line
	}
	for _, pair := range [...][2]string{{"\u00a0", " "}, {"–", "-"}, {"−", "-"}, {"“", `"`}, {"”", `"`}} {
		line = bytes.ReplaceAll(line, []byte(pair[0]), []byte(pair[1]))
	}
	return line
}

// Err returns what stopped [File.Lines] early.
func (f *File) Err() error { return f.err }

// Failed describes an error in reading a line.
func (f *File) Failed(line int64, err error) error {
	if errors.Is(err, bufio.ErrTooLong) {
		return fmt.Errorf("%s: the record is longer than the limit of %d MiB; check for a quote or bracket that is never closed", f.At(line), MaxLine>>20)
	}
	return fmt.Errorf("%s: %w", f.At(line), err)
}

// At names a line, for a message.
func (f *File) At(line int64) string { return f.Name + ":" + strconv.FormatInt(line, 10) }

// Trim takes off the blanks around b, the NULs that pad fixed-width exports,
// and the byte-order mark of a file that was joined to another.
func Trim(b []byte) []byte {
	if len(b) == 0 || b[0]-'!' <= '~'-'!' && b[len(b)-1]-'!' <= '~'-'!' {
		return b
	}
	return bytes.TrimSpace(bytes.Trim(bytes.TrimPrefix(bytes.TrimSpace(b), []byte(charset.Mark)), "\x00\x1a"))
}

// Quote returns the start of b in quotes, for a message.
func Quote(b []byte) string {
	const most = 60
	text, _ := charset.String(b[:min(len(b), 4*most)])
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(text)
}

// ContainsFold reports whether text has one of the words, in any letter case.
func ContainsFold(text []byte, words ...string) bool {
	lower := bytes.ToLower(text)
	return slices.ContainsFunc(words, func(word string) bool { return bytes.Contains(lower, []byte(strings.ToLower(word))) })
}

// Fill is io.ReadFull, but does not pass off the end of the file as an error
// that a decompressor also gives.
func Fill(r io.Reader, dst []byte) (n int, err error) {
	for n < len(dst) && err == nil {
		var more int
		more, err = r.Read(dst[n:])
		n += more
	}
	return n, err
}

// A returnReader reads a file whose lines end in a carriage return alone.
type returnReader struct{ io.Reader }

func (r returnReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	mendReturns(p[:n])
	return n, err
}

func mendReturns(b []byte) {
	for i, c := range b {
		if c == '\r' {
			b[i] = '\n'
		}
	}
}
