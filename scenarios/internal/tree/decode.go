package tree

import (
	"fmt"
	"strings"

	"github.com/lindley-sim/lindley/internal/charset"
)

// Decode returns the text of a file as UTF-8 with plain line ends.
func Decode(data []byte) (string, *Error) {
	if len(data) > MaxBytes {
		return "", &Error{1, fmt.Sprintf("the file is over the limit of %d MiB for a scenario; keep measured jobs in a trace file", MaxBytes>>20)}
	}
	// Only names and comments can be outside ASCII, so a wrong guess at the code
	// page changes no figure.
	decoded, _, err := charset.Decode(data, "")
	if err != nil {
		return "", &Error{1, err.Error()}
	}
	// A web page or a word processor turns indentation into no-break spaces.
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u00a0", " ").Replace(decoded)
	text = strings.TrimRight(text, "\x00\x1a")
	if at := strings.IndexFunc(text, isControl); at >= 0 {
		return "", &Error{1 + strings.Count(text[:at], "\n"), fmt.Sprintf("the control character %q has no place in a scenario; save the file as plain text", text[at])}
	}
	// An example copied from a manual may bring its fence along.
	return strings.ReplaceAll("\n"+text, "\n```", "\n#")[1:], nil
}

func isControl(r rune) bool { return r < ' ' && r != '\n' && r != '\t' }
