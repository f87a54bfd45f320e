package format

import (
	"bytes"

	"github.com/lindley-sim/lindley/trace/internal/value"
)

const (
	// commonestPaths is how many classes the log of a web server gets.
	commonestPaths = 20
	notARequest    = "not a request"
)

// bracketedDate finds a date such as [05/Aug/2012:00:50:12.093] in a line.
func bracketedDate(line []byte) (date value.Exact, before, after []byte, ok bool) {
	const shortest, longest = len("05/Aug/2012:00:50:12"), 40
	for rest := line; ; {
		if _, rest = cut(rest, '['); len(rest) <= shortest {
			return date, nil, nil, false
		}
		if end := bytes.IndexByte(rest[:min(len(rest), longest)], ']'); end >= shortest {
			if date, ok = value.Date(rest[:end], value.Unordered); ok {
				return date, line[:len(line)-len(rest)-1], rest[end+1:], true
			}
		}
	}
}

// splitRequest takes the method and the path from a request line.
func splitRequest(request []byte) (method, path []byte) {
	request, _ = cut(request, '"')
	method, path = cut(request, ' ')
	path, _ = cut(path, ' ')
	path, _ = cut(path, '?')
	if scheme := bytes.Index(path, []byte("://")); scheme > 0 && path[0] != '/' { // as HTTP/2 is logged
		host := path[scheme+len("://"):]
		if i := bytes.IndexByte(host, '/'); i >= 0 {
			return method, host[i:]
		}
		return method, path[scheme+1 : scheme+2]
	}
	return method, path
}

// firstSegment returns "a" for /a/b, and "/" for the root.
func firstSegment(path []byte) []byte {
	if segment, _ := cut(bytes.TrimLeft(path, "/"), '/'); len(segment) > 0 {
		return segment
	}
	return path[:min(1, len(path))]
}
