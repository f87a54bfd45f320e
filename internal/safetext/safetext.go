// Package safetext keeps text from a user's files from acting as anything but text.
package safetext

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Cell returns s as the content of a CSV cell that no spreadsheet takes for a
// formula: with an apostrophe before it if need be. Numbers are left alone.
// Quoting is still the CSV writer's job.
func Cell(s string) string {
	if formulaLike(s) {
		return "'" + s
	}
	return s
}

// FromCell undoes [Cell], so that a file of ours reads back as it was.
func FromCell(s string) string {
	if rest, ok := strings.CutPrefix(s, "'"); ok && formulaLike(rest) {
		return rest
	}
	return s
}

// formulaLike looks past apostrophes too, or FromCell could not tell ours from the user's.
func formulaLike(s string) bool {
	start := strings.TrimLeft(s, " '")
	if start == "" {
		return false
	}
	switch start[0] {
	case '=', '@', '\t', '\r', '\n':
		return true
	case '+', '-':
		_, err := strconv.ParseFloat(start, 64)
		return err != nil && len(start) > 1
	}
	return false
}

// Line returns s for a terminal, with every control character, line break,
// change of direction and invalid byte spelt out as in a Go string.
func Line(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, acts) {
		return s
	}
	var b strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		piece := s[:size]
		if acts(r) || r == utf8.RuneError && size == 1 {
			quoted := strconv.QuoteToASCII(piece)
			piece = quoted[1 : len(quoted)-1]
		}
		b.WriteString(piece)
		s = s[size:]
	}
	return b.String()
}

// Lines is [Line] for a message that may have line breaks of its own.
func Lines(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = Line(line)
	}
	return strings.Join(lines, "\n")
}

func acts(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Shell joins words into a command of a POSIX shell, quoting those that need it.
func Shell(words ...string) string {
	special := func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./:,=+%@", r)
	}
	quoted := slices.Clone(words)
	for i, word := range words {
		if word == "" || strings.ContainsFunc(word, special) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
