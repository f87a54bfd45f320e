// Package reference reads reference strings: the addresses that a program
// touched, in order.
//
// It knows the output of Valgrind's lackey and both text formats of Dinero, and
// tells them by their content, compressed or not. A trace is read in one pass
// and in constant memory.
package reference

import (
	"bytes"
	"fmt"
	"io"

	"github.com/lindley-sim/lindley/trace/internal/input"
)

// A Kind says what was done at an address.
type Kind uint8

// The first four kinds are the processor's own references.
const (
	Read     Kind = iota
	Write         // without a read
	Modify        // a read and a write of the same bytes by one instruction
	Fetch         // of an instruction
	IOWrite       // by a device, so that a cached copy is stale
	CopyBack      // an order to write a dirty copy to memory
)

// A Reference is one access to memory.
type Reference struct {
	Address uint64
	// Size is in bytes, and is 1 where the format has none. For an IOWrite or a
	// CopyBack, 0 means all of memory.
	Size uint32
	Kind Kind
}

// A Summary accounts for the lines of a trace, other than blanks and comments.
type Summary struct {
	Format       string // "lackey" or "dinero"
	References   int64
	Skipped      int64
	FirstSkipped string // its file, line and fault
}

const batch = 4096

// Scan reads a trace, and hands its references to use, some at a time. The slice
// is valid only during the call. The name is for messages.
//
// A line that is no reference is skipped and counted, since a traced program may
// write to the same stream. If there are more of those than references, it is an error.
func Scan(name string, r io.Reader, use func([]Reference) error) (Summary, error) {
	file, err := input.Open(name, r, "")
	if err != nil {
		return Summary{}, err
	}
	f, err := recognise(file)
	if err != nil {
		return Summary{}, err
	}
	s, list := Summary{Format: f.name}, make([]Reference, 0, batch)
	for line := range file.Lines() {
		ref, fault := f.parse(line)
		switch {
		case fault == "":
			s.References++
			list = append(list, ref)
		case comment(line):
		default:
			if s.Skipped++; s.Skipped == 1 {
				s.FirstSkipped = fmt.Sprintf("%s: %s: %s", file.At(file.Line), input.Quote(line), fault)
			}
		}
		if len(list) == batch {
			if err := use(list); err != nil {
				return s, err
			}
			list = list[:0]
		}
	}
	if err := file.Err(); err != nil {
		return s, err
	}
	if s.Skipped > s.References {
		return s, fmt.Errorf("%s; most lines (%d of %d) are no references in the format of %s, so keep other output out of the trace",
			s.FirstSkipped, s.Skipped, s.Skipped+s.References, f.name)
	}
	return s, use(list)
}

// recognise picks the format that reads most of the first lines.
func recognise(file *input.File) (format, error) {
	formats := [...]format{{"lackey", lackey}, {"dinero", dinero}}
	var votes [len(formats)]int
	var stranger []byte
	number, strangerAt := int64(0), int64(0)
	for line := range bytes.Lines(file.Sample()) {
		number++
		if line = input.Trim(line); len(line) == 0 || comment(line) {
			continue
		}
		for i, f := range formats {
			if _, fault := f.parse(line); fault == "" {
				votes[i]++
			}
		}
		if stranger == nil {
			stranger, strangerAt = line, number
		}
	}
	const advice = "make one with `valgrind --tool=lackey --trace-mem=yes --log-file=FILE PROGRAM`, " +
		`or write a label and a hexadecimal address on each line, as in Dinero's "0 7fff5a8"`
	switch {
	case file.Binary():
		return format{}, fmt.Errorf("%s: the file is not text, so it is no address trace that can be read; %s", file.Name, advice)
	case stranger == nil:
		return format{}, fmt.Errorf("%s: the address trace has no references; %s", file.Name, advice)
	case votes[0] == 0 && votes[1] == 0:
		return format{}, fmt.Errorf("%s: %s is no line of an address trace; %s", file.At(strangerAt), input.Quote(stranger), advice)
	case votes[0] >= votes[1]:
		return formats[0], nil
	}
	return formats[1], nil
}

// comment reports whether a line is a remark, one of Valgrind's own messages, or
// lackey's mark at the start of a superblock.
func comment(line []byte) bool {
	for _, start := range [...]string{"#", "==", "--", "**", "SB "} {
		if bytes.HasPrefix(line, []byte(start)) {
			return true
		}
	}
	return false
}
