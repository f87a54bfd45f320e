// Package charset turns text files, however they were saved, into UTF-8.
package charset

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// Mark is the byte-order mark, in UTF-8.
const Mark = "\xef\xbb\xbf"

// telling is the number of bytes that show an encoding.
const telling = 16

// NewReader returns the content of r as UTF-8, without a byte-order mark. It
// recognises UTF-16 and UTF-32. Other content is decoded from the code page
// named, or with no name is left as it is, for [String] to mend.
func NewReader(r io.Reader, name string) (io.Reader, error) {
	named, err := lookup(name)
	if err != nil {
		return nil, err
	}
	head, err := io.ReadAll(io.LimitReader(r, telling))
	if err != nil {
		return nil, err
	}
	if rest, ok := bytes.CutPrefix(head, []byte(Mark)); ok {
		return io.MultiReader(bytes.NewReader(rest), r), nil
	}
	r = io.MultiReader(bytes.NewReader(head), r)
	if found := detect(head); found != nil {
		return found.NewDecoder().Reader(r), nil
	}
	if named != nil {
		return named.NewDecoder().Reader(r), nil
	}
	return r, nil
}

// Decode is [NewReader] and then [String], for a whole file.
func Decode(data []byte, name string) (text string, guessed bool, err error) {
	r, err := NewReader(bytes.NewReader(data), name)
	if err != nil {
		return "", false, err
	}
	if data, err = io.ReadAll(r); err != nil {
		return "", false, err
	}
	text, guessed = String(data)
	return text, guessed, nil
}

// String returns b as valid UTF-8 with its accents composed, so that equal
// names compare equal. It takes a byte that is not UTF-8 for Windows-1252, and
// reports that guess.
func String(b []byte) (text string, guessed bool) {
	if utf8.Valid(b) {
		return norm.NFC.String(string(b)), false
	}
	var mended strings.Builder
	for len(b) > 0 {
		r, n := utf8.DecodeRune(b)
		if r == utf8.RuneError && n == 1 {
			r = charmap.Windows1252.DecodeByte(b[0])
		}
		mended.WriteRune(r)
		b = b[n:]
	}
	return norm.NFC.String(mended.String()), true
}

func detect(head []byte) encoding.Encoding {
	switch s := string(head); {
	case strings.HasPrefix(s, "\xff\xfe\x00\x00"), strings.HasPrefix(s, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(s, "\xff\xfe"), strings.HasPrefix(s, "\xfe\xff"), wideASCII(head, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case wideASCII(head, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// wideASCII reports whether head is pairs of a zero and an ASCII character,
// with the character at the given place in each.
func wideASCII(head []byte, place int) bool {
	for i := 0; i+1 < len(head); i += 2 {
		if c := head[i+place]; c < '\t' || c >= utf8.RuneSelf || head[i+1-place] != 0 {
			return false
		}
	}
	return len(head) == telling
}

func lookup(name string) (encoding.Encoding, error) {
	label := strings.ToLower(strings.TrimSpace(name))
	switch label {
	case "":
		return nil, nil
	case "cp437":
		return charmap.CodePage437, nil
	case "cp850":
		return charmap.CodePage850, nil
	case "cp932":
		label = "shift_jis"
	case "cp936":
		label = "gbk"
	case "cp949":
		label = "euc-kr"
	case "cp950":
		label = "big5"
	case "latin-1":
		label = "latin1"
	}
	found, err := htmlindex.Get(label)
	if err != nil {
		return nil, fmt.Errorf("the encoding %q is unknown; name one such as utf-8, cp1252, cp1251, gbk, shift_jis or euc-kr", name)
	}
	return found, nil
}
