package reference

import "math"

// A format reads a line that is trimmed and not empty, or says what is wrong with it.
// The parsers are written out because a second of a program is some 10⁹ lines.
type format struct {
	name  string
	parse func(line []byte) (ref Reference, fault string)
}

// maxSize is far above what one instruction touches.
const maxSize = 1 << 16

const (
	badAddress = "the address is not a hexadecimal number of 64 bits"
	badSize    = "the size is not a number of bytes from 1 to 65536"
)

// lackey reads "I  0023c790,2" and "L 1ffefffd38,8", whose size is decimal.
func lackey(line []byte) (ref Reference, fault string) {
	const badLabel = "it does not start with I, L, S or M"
	switch line[0] {
	case 'I', 'i':
		ref.Kind = Fetch
	case 'L', 'l':
		ref.Kind = Read
	case 'S', 's':
		ref.Kind = Write
	case 'M', 'm':
		ref.Kind = Modify
	default:
		return ref, badLabel
	}
	rest, ok := gap(line[1:])
	if !ok {
		return ref, badLabel
	}
	if ref.Address, rest, ok = hexadecimal(rest); !ok || len(rest) > 0 && rest[0] != ',' {
		return ref, badAddress
	}
	if len(rest) == 0 {
		return ref, badSize
	}
	rest, _ = gap(rest[1:])
	size := uint64(0)
	for _, c := range rest {
		if c-'0' > 9 || size > maxSize {
			return ref, badSize
		}
		size = 10*size + uint64(c-'0')
	}
	return sized(ref, size)
}

// dinero reads the traditional "2 408ed4" and the extended "i 408ed4 4", whose
// size is hexadecimal. In both, the rest of the line is a comment.
func dinero(line []byte) (ref Reference, fault string) {
	const badLabel = "it does not start with a label from 0 to 5, or with r, w, i, m, c or v"
	switch line[0] {
	case '0', 'r', 'R', '3', 'm', 'M': // a miscellaneous access counts as a read
		ref.Kind = Read
	case '1', 'w', 'W':
		ref.Kind = Write
	case '2', 'i', 'I':
		ref.Kind = Fetch
	case '4', 'c', 'C':
		ref.Kind = CopyBack
	case '5', 'v', 'V':
		ref.Kind = IOWrite
	default:
		return ref, badLabel
	}
	rest, ok := gap(line[1:])
	if !ok {
		return ref, badLabel
	}
	if ref.Address, rest, ok = field(rest); !ok {
		return ref, badAddress
	}
	if line[0] <= '9' || len(rest) == 0 || rest[0] == '#' {
		return sized(ref, 1)
	}
	size, _, ok := field(rest)
	switch {
	case !ok:
		return ref, badSize
	case size == 0 && ref.Kind >= IOWrite:
		return ref, ""
	}
	return sized(ref, size)
}

func sized(ref Reference, size uint64) (Reference, string) {
	switch {
	case size < 1 || size > maxSize:
		return ref, badSize
	case ref.Address > math.MaxUint64-(size-1):
		return ref, "the access runs past the last address"
	}
	ref.Size = uint32(size)
	return ref, ""
}

// gap skips blanks, and reports whether there were any.
func gap(text []byte) (rest []byte, ok bool) {
	i := 0
	for i < len(text) && (text[i] == ' ' || text[i] == '\t') {
		i++
	}
	return text[i:], i > 0
}

// field reads a hexadecimal number that a blank or the end of the line follows.
func field(text []byte) (x uint64, rest []byte, ok bool) {
	x, rest, ok = hexadecimal(text)
	rest, parted := gap(rest)
	return x, rest, ok && (parted || len(rest) == 0)
}

func hexadecimal(text []byte) (x uint64, rest []byte, ok bool) {
	if len(text) > 2 && text[0] == '0' && text[1]|' ' == 'x' {
		text = text[2:]
	}
	for i, c := range text {
		digit := c - '0'
		if digit > 9 {
			if digit = (c | ' ') - 'a'; digit > 5 {
				return x, text[i:], i > 0
			}
			digit += 10
		}
		if x>>60 != 0 {
			return 0, nil, false
		}
		x = x<<4 | uint64(digit)
	}
	return x, nil, len(text) > 0
}
