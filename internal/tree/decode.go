package tree

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/lindley-sim/lindley/internal/charset"
)

// ReadFile reads no more than [Decode] needs to tell that a file is too large.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return Read(f)
}

// Read is [ReadFile] for a stream.
func Read(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, maxBytes+1)) }

// Decode returns the text of a file as UTF-8 with plain line ends.
func Decode(data []byte) (string, *Error) {
	if len(data) > maxBytes {
		return "", &Error{1, fmt.Sprintf("the file is over the limit of %d MiB; keep measured jobs, or a long list of points, in a CSV file", maxBytes>>20)}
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
		return "", &Error{1 + strings.Count(text[:at], "\n"), fmt.Sprintf("the control character %q has no place in YAML; save the file as plain text", text[at])}
	}
	// An example copied from a manual may bring its fence along.
	return strings.ReplaceAll("\n"+text, "\n```", "\n#")[1:], nil
}

func isControl(r rune) bool { return r < ' ' && r != '\n' && r != '\t' }
