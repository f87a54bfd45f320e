package input

import (
	"bufio"
	"bytes"
	"iter"
)

// Objects yields the JSON objects of a file: one to a line, or indented, or in
// an array. It finds where each ends and leaves the parsing to the caller, so
// a line that is no object is yielded too. Each is valid until the next, and
// f.Line is where it starts. Afterwards, [File.Err] says whether the file was
// read to its end.
func (f *File) Objects() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		scanner := bufio.NewScanner(f)
		scanner.Buffer(make([]byte, 64<<10), MaxLine)
		s := objectSplitter{lined: oneToALine(f.Head), next: 1}
		scanner.Split(s.split)
		for scanner.Scan() && scanner.Err() == nil {
			if f.Line, f.Cut = s.line, s.cut; !yield(scanner.Bytes()) {
				return
			}
		}
		if err := scanner.Err(); err != nil {
			f.err = f.Failed(s.next, err)
		}
	}
}

// Preview returns a file of f's head alone, which can be read without using f up.
func (f *File) Preview() *File {
	return &File{Reader: bytes.NewReader(f.Head), Name: f.Name, Head: f.Head}
}

// IsJSON reports whether the file starts with a JSON object, or an array of them.
func (f *File) IsJSON() bool {
	text := f.Head[gap(f.Head, true):]
	return len(text) > 0 && text[0] == '{'
}

type objectSplitter struct {
	lined      bool // an object that a line break interrupts is broken
	line, next int64
	cut        bool
}

func (s *objectSplitter) split(data []byte, atEOF bool) (advance int, token []byte, err error) {
	start := gap(data, atEOF)
	length := objectLength(data[start:], s.lined)
	if s.cut = length == 0 && atEOF; s.cut {
		length = len(data) - start
	}
	s.line = s.next + int64(bytes.Count(data[:start], []byte("\n")))
	if s.next = s.line; length == 0 {
		return start, nil, nil
	}
	token = data[start : start+length]
	s.next += int64(bytes.Count(token, []byte("\n")))
	return start + length, token, nil
}

// gap returns the length of what may stand between objects: blanks, the
// punctuation of an array, comments and code fences.
func gap(data []byte, atEOF bool) int {
	for at := 0; at < len(data); at++ {
		switch data[at] {
		case ' ', '\t', '\r', '\n', '[', ']', ',', 0x1e, 0xef, 0xbb, 0xbf:
		case '#', '/', '`':
			length := bytes.IndexByte(data[at:], '\n')
			if length < 0 && atEOF {
				return len(data)
			} else if length < 0 {
				return at
			}
			at += length
		default:
			return at
		}
	}
	return len(data)
}

// objectLength returns the length of the object or line that data starts with,
// or 0 if it does not end there.
func objectLength(data []byte, lined bool) int {
	if len(data) > 0 && data[0] != '{' {
		return max(0, bytes.IndexByte(data, '\n'))
	}
	depth, quoted := 0, false
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '\n' && (lined || quoted):
			return i
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == '{':
			depth++
		case c == '}':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

func oneToALine(head []byte) bool {
	head = head[gap(head, true):]
	length := objectLength(head, false)
	return length > 0 && bytes.IndexByte(head[:length], '\n') < 0
}
