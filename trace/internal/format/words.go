package format

import (
	"bytes"
	"hash/crc32"
	"math"

	"github.com/lindley-sim/lindley/trace/internal/value"
)

// splitWords is bytes.Fields into dst, for ASCII blanks.
func splitWords(dst [][]byte, line []byte) [][]byte {
	dst = dst[:0]
	for at := 0; at < len(line); at++ {
		from := at
		for at < len(line) && line[at] != ' ' && line[at] != '\t' {
			at++
		}
		if at > from {
			dst = append(dst, line[from:at])
		}
	}
	return dst
}

// splitAt is bytes.Split into dst.
func splitAt(dst [][]byte, line []byte, separator byte) [][]byte {
	for dst = dst[:0]; ; {
		i := bytes.IndexByte(line, separator)
		if i < 0 {
			return append(dst, line)
		}
		dst, line = append(dst, line[:i]), line[i+1:]
	}
}

// cut is bytes.Cut at one byte, and returns all of b first if that is not found.
func cut(b []byte, separator byte) (before, after []byte) {
	if i := bytes.IndexByte(b, separator); i >= 0 {
		return b[:i], b[i+1:]
	}
	return b, nil
}

func hasPrefix(b []byte, prefix string) bool {
	return len(b) >= len(prefix) && string(b[:len(prefix)]) == prefix
}

func contains(b []byte, text string) bool { return bytes.Contains(b, []byte(text)) }

func isNumber(b []byte) bool {
	_, ok := value.Number(b)
	return ok
}

func allNumbers(words [][]byte) bool {
	for _, word := range words {
		if !isNumber(word) {
			return false
		}
	}
	return true
}

// positive returns x if it is above 0, and otherwise a missing value.
func positive(x float64) float64 {
	if x > 0 {
		return x
	}
	return math.NaN()
}

// known returns x unless it is negative, which is how logs say "unknown".
func known(x float64) float64 {
	if x >= 0 {
		return x
	}
	return math.NaN()
}

// estimate returns what a scheduler can count on: a job is never ended early
// in a replay, so one that outran its limit is taken to have asked for enough.
func estimate(limit, service float64) float64 {
	if limit > service {
		return limit
	}
	return service
}

// setting returns the value that follows key in a list such as "cpu=4,mem=1G".
func setting(list []byte, key string) []byte {
	_, text, _ := bytes.Cut(list, []byte(key))
	if end := bytes.IndexAny(text, ", :"); end >= 0 {
		return text[:end]
	}
	return text
}

// instantOf reads a date or a number of seconds. Any other text is a missing value.
func instantOf(text []byte) value.Exact {
	x, ok := value.Date(text, value.Unordered)
	if !ok {
		if x, ok = value.Number(text); !ok {
			return value.Missing()
		}
	}
	return x
}

// secondsOf reads a duration or a number of seconds, or returns NaN.
func secondsOf(text []byte) float64 {
	if x, ok := value.Duration(text); ok {
		return x.Hi
	}
	return value.FloatOr(text)
}

// hash returns a whole number that stands for a name, or NaN for none.
func hash(name []byte) float64 {
	if len(name) == 0 {
		return math.NaN()
	}
	return float64(crc32.ChecksumIEEE(name))
}
