package tree

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Decode returns the text of a file as UTF-8 with plain line ends. The file may
// be in UTF-8, UTF-16 or, failing those, Windows-1252.
func Decode(data []byte) (string, *Error) {
	if len(data) > MaxBytes {
		return "", &Error{1, fmt.Sprintf("the file is over the limit of %d MiB for a scenario; keep measured jobs in a trace file", MaxBytes>>20)}
	}
	// These decoders replace what they cannot read, and so never fail.
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}) || len(data) > 1 && data[0] != 0 && data[1] == 0:
		data, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}) || len(data) > 1 && data[0] == 0 && data[1] != 0:
		data, _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case !utf8.Valid(data):
		data, _ = charmap.Windows1252.NewDecoder().Bytes(bytes.TrimPrefix(data, []byte("\ufeff")))
	}
	// A web page or a word processor turns indentation into no-break spaces.
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u00a0", " ").Replace(string(data))
	text = strings.TrimRight(text, "\x00\x1a")
	if at := strings.IndexFunc(text, isControl); at >= 0 {
		return "", &Error{1 + strings.Count(text[:at], "\n"), fmt.Sprintf("the control character %q has no place in a scenario; save the file as plain text", text[at])}
	}
	return text, nil
}

func isControl(r rune) bool { return r < ' ' && r != '\n' && r != '\t' }
