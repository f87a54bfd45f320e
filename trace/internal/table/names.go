package table

import (
	"math"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/lindley-sim/lindley/internal/units"
)

// A role is a meaning that a column can have. Its value is the native name.
type role string

const (
	arrival  role = "arrival"
	start    role = "start"
	end      role = "end"
	service  role = "service"
	wait     role = "wait"
	response role = "response"
	id       role = "id"
	class    role = "class"
)

func roles() []role { return []role{arrival, service, start, end, wait, response, id, class} }

func isRole(text string) bool { return slices.Contains(roles(), role(text)) }

// usualNames lists the stems of the columns that are taken for r, the best first.
func (r role) usualNames() string {
	switch r {
	case arrival:
		return "arrival arrive arrived submit submitted submission enqueue enqueued queued created creation create gmtcreate received " +
			"timestamp datetime time ts date t"
	case service:
		return "service duration dur run exec execution processing burst elapsed wall"
	case start:
		return "start started begin began scheduled"
	case end:
		return "end ended finish finished completion completed departure deletion"
	case wait:
		return "wait waiting queuewait queueing queuing queuedelay"
	case response:
		return "response latency sojourn turnaround timetaken requestlatency"
	case id:
		return "id jobid requestid taskid"
	default:
		return "class jobclass classname"
	}
}

func (r role) isInstant() bool { return r == arrival || r == start || r == end }

func (r role) isTime() bool { return r != id && r != class }

// rank says how well a column's name suits r: 0 is best, and -1 not at all.
func (r role) rank(n name) int {
	if n.key == string(r) {
		return 0
	}
	stem, rank := n.stem, 0
	if !r.isTime() {
		stem = n.key
	} else if n.key == "queued" || n.key == "completed" {
		return -1 // a count or a flag, unless it is queued_at or the like
	}
	for usual := range strings.FieldsSeq(r.usualNames()) {
		if rank++; usual == stem {
			return rank
		}
	}
	return -1
}

// IsTimeField reports whether a native field is a length of time.
func IsTimeField(field string) bool {
	return field == "estimate" || field == "urgency" || field == "deadline"
}

// isNativeField reports whether the simulation gives a field a meaning.
func isNativeField(field string) bool {
	return field == "size" || field == "priority" || IsTimeField(field)
}

// nativeNames lists the columns that have a meaning.
func nativeNames() []string {
	names := []string{"size", "priority", "estimate", "urgency", "deadline"}
	for _, r := range roles() {
		names = append(names, string(r))
	}
	return names
}

// NativeName returns a name that has a meaning in its native spelling, and any other as it is.
func NativeName(text string) string {
	text = strings.TrimSpace(text)
	if lower := strings.ToLower(text); slices.Contains(nativeNames(), lower) {
		return lower
	}
	return text
}

// A name is a column's heading, taken apart.
type name struct {
	text string
	key  string        // its letters and digits, in lower case
	stem string        // the key without a unit, or a word such as "time"
	unit time.Duration // 0 if it names none
}

func parseName(text string) name {
	words := splitWords(withoutLayout(text))
	n := name{text: text, key: strings.Join(words, "")}
	for len(words) > 1 {
		last := words[len(words)-1]
		if unit := timeUnit(last); unit != 0 && n.unit == 0 && last != "day" && last != "hour" {
			n.unit = unit
		} else if !slices.Contains([]string{"in", "utc", "unix", "epoch", "at", "on", "ts"}, last) {
			break
		}
		words = words[:len(words)-1]
	}
	n.stem = strings.Join(words, "")
	for _, ending := range []string{"timestamp", "datetime", "time", "date"} {
		if stem, ok := strings.CutSuffix(n.stem, ending); ok {
			if stem != "" {
				n.stem = stem
			}
			break
		}
	}
	return n
}

// withoutLayout leaves out a remark on how times are written, as in "Duration (h:mm:ss)".
func withoutLayout(text string) string {
	if at := strings.IndexAny(text, "(["); at > 0 && strings.ContainsAny(text[at:], ":-/") && strings.Trim(strings.ToLower(text[at:]), "()[]ymdhst:-/. ") == "" &&
		strings.Contains(strings.ToLower(text[at:]), "mm") {
		return text[:at]
	}
	return text
}

// splitWords splits snake_case, camelCase and prose alike.
func splitWords(text string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range text {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// timeUnit returns the length of the unit that word names, or 0.
func timeUnit(word string) time.Duration {
	switch word {
	case "millis", "micros", "nanos", "milli", "micro", "nano":
		word = strings.TrimSuffix(word, "s") + "second"
	case "millisec", "millisecs", "microsec", "microsecs", "nanosec", "nanosecs":
		word = strings.TrimSuffix(word, "s") + "ond"
	case "msecs", "usecs", "nsecs":
		word = strings.TrimSuffix(word, "s")
	}
	if unit, ok := units.Lookup(word); ok {
		return time.Duration(math.Round(unit.Seconds() * 1e9))
	}
	return 0
}

func unitName(length time.Duration) string {
	for _, name := range units.Names() {
		if timeUnit(name) == length {
			return name
		}
	}
	return "units of " + length.String()
}

// Find returns the index of the name that the user means, or -1. Letter case
// and punctuation count only where they tell two names apart.
func Find(names []string, wanted string) int {
	wanted = strings.TrimSpace(wanted)
	if i := slices.Index(names, wanted); i >= 0 {
		return i
	}
	if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, wanted) }); i >= 0 {
		return i
	}
	// "-x" and "a*2" are expressions, and must not be taken for the columns x and a2.
	isOperator := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != ' ' }
	if key := parseName(wanted).key; key != "" && !strings.ContainsFunc(wanted, isOperator) {
		return slices.IndexFunc(names, func(n string) bool { return parseName(n).key == key })
	}
	return -1
}
