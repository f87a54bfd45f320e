package table

import (
	"bytes"
	"errors"

	"github.com/lindley-sim/lindley/trace/internal/input"
)

// blanks is the separator of a table whose columns are set apart by spaces.
const blanks = ' '

var errOpenQuote = errors.New("a quote is opened and never closed")

// A splitter cuts records into cells, as RFC 4180 has them, and trims each. It
// takes the place of encoding/csv, which allocates for every record.
type splitter struct {
	separator byte
	cells     [][]byte
	unquoted  []byte // room for the cells that have doubled quotes
}

// split reads the record that text starts with into s.cells, and returns its
// length with the line break.
func (s *splitter) split(text []byte) (length int, err error) {
	s.cells, s.unquoted = s.cells[:0], s.unquoted[:0]
	for at := 0; ; at++ {
		for at < len(text) && text[at] == ' ' {
			at++
		}
		from, quoted := at, []byte(nil)
		if at < len(text) && text[at] == '"' {
			if quoted, at = s.unquote(text, at); quoted == nil {
				return len(text), errOpenQuote
			}
		}
		closed := at
		for at < len(text) && text[at] != s.separator && text[at] != '\n' && (text[at] != '\t' || s.separator != blanks) {
			at++
		}
		content := input.Trim(text[from:at])
		if quoted != nil && len(input.Trim(text[closed:at])) == 0 {
			content = input.Trim(quoted)
		}
		if s.separator != blanks || len(content) > 0 || quoted != nil {
			s.cells = append(s.cells, content)
		}
		if at == len(text) || text[at] == '\n' {
			return min(at+1, len(text)), nil
		}
	}
}

// unquote returns the content of the quoted cell at text[open:], and where it
// ends. The content is nil if it does not end.
func (s *splitter) unquote(text []byte, open int) (content []byte, end int) {
	if end = closingQuote(text, open); end < 0 {
		return nil, 0
	}
	content = text[open+1 : end]
	if bytes.IndexByte(content, '"') < 0 {
		return content, end + 1
	}
	first := len(s.unquoted)
	for i := 0; i < len(content); i++ {
		if s.unquoted = append(s.unquoted, content[i]); content[i] == '"' {
			i++
		}
	}
	return s.unquoted[first:], end + 1
}

// closingQuote returns the index of the quote that closes text[open], or -1.
func closingQuote(text []byte, open int) int {
	for at := open + 1; ; at += 2 {
		i := bytes.IndexByte(text[at:], '"')
		if i < 0 {
			return -1
		}
		if at += i; at+1 == len(text) || text[at+1] != '"' {
			return at
		}
	}
}

// wholeRecords returns the length of the whole records that text starts with.
func wholeRecords(text []byte, separator byte) int {
	whole := 0
	for at := 0; ; {
		quote := bytes.IndexByte(text[at:], '"')
		if quote < 0 {
			quote = len(text) - at
		}
		if i := bytes.LastIndexByte(text[at:at+quote], '\n'); i >= 0 {
			whole = at + i + 1
		}
		if at += quote; at == len(text) {
			return whole
		}
		if startsCell(text[:at], separator) {
			if at = closingQuote(text, at); at < 0 {
				return whole
			}
		}
		at++
	}
}

// startsCell reports whether a cell starts after before.
func startsCell(before []byte, separator byte) bool {
	if separator != blanks {
		before = bytes.TrimRight(before, " ")
	}
	if len(before) == 0 {
		return true
	}
	last := before[len(before)-1]
	return last == separator || last == '\n' || last == '\t' && separator == blanks
}
