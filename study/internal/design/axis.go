package design

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/units"
)

// An Axis is a parameter and the values that it takes. They are worked out when
// asked for, so a long range takes no room.
type Axis struct {
	Name  string
	spans []span
}

// A span is one item of a list: a single value, or a range.
type span struct {
	word       string // a single value, as it was written
	from, to   float64
	step       float64 // added or, on a logarithmic scale, multiplied by
	count      float64
	log, whole bool
	open       bool // it has no step of its own, so any value between its ends will do
}

// ParseAxis reads NAME=VALUES, where the values are a list of:
//
//	2, 25ms, fcfs   a value as --set takes it
//	1:8             the whole numbers from 1 to 8
//	10:100:10       a range with its step
//	1:64:x2         a range with its factor
//	1:1000:log7     7 values, evenly spaced on a logarithmic scale
//	0.1:0.9         anything between, for a sample or a search; also 1:1000:log
//
// The times in a range come out in the given unit.
func ParseAxis(text string, unit units.Unit) (*Axis, error) {
	name, list, found := strings.Cut(text, "=")
	a := &Axis{Name: strings.TrimSpace(name)}
	if !found || a.Name == "" {
		return nil, fmt.Errorf("--vary %s: write it as NAME=VALUES, such as users=1,2,4 or users=10:100:10", text)
	}
	for _, item := range items(list) {
		s, err := parseSpan(strings.TrimSpace(item), unit)
		if err != nil {
			return nil, fmt.Errorf("--vary %s: %w", text, err)
		}
		a.spans = append(a.spans, s)
	}
	return a, nil
}

// items splits a list at the commas that are not within brackets.
func items(list string) []string {
	var found []string
	depth, start := 0, 0
	for i, c := range list {
		switch {
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == ',' && depth == 0:
			found, start = append(found, list[start:i]), i+1
		}
	}
	return append(found, list[start:])
}

func parseSpan(text string, unit units.Unit) (s span, err error) {
	parts := strings.Split(text, ":")
	switch {
	case text == "":
		return s, errors.New("a value is missing")
	case len(parts) == 1 && strings.Contains(text, ".."):
		return s, fmt.Errorf("write the range as %s", strings.Replace(text, "..", ":", 1))
	case len(parts) == 1:
		return span{word: text, count: 1}, nil
	case len(parts) > 3:
		return s, fmt.Errorf("%q has too many colons; a range is FROM:TO:STEP", text)
	}
	var ends [2]float64
	s.whole = true
	for i := range ends {
		parts[i] = strings.TrimSpace(parts[i])
		if ends[i], err = unit.Duration(parts[i]); err != nil || math.IsInf(ends[i], 0) || math.IsNaN(ends[i]) {
			return s, fmt.Errorf("the ends of a range must be finite numbers or times, and %q is not", parts[i])
		}
		_, suffix := units.Split(parts[i])
		s.whole = s.whole && suffix == "" && ends[i] == math.Trunc(ends[i]) && !strings.Contains(parts[i], ".")
	}
	s.from, s.to = ends[0], ends[1]
	if len(parts) == 2 {
		s.open = true
		s.setStep(1)
		return s, nil
	}
	return s, s.parseStep(strings.TrimSpace(parts[2]), unit)
}

func (s *span) parseStep(text string, unit units.Unit) error {
	count, counted := strings.CutPrefix(text, "log")
	factor := strings.TrimLeft(text, "x*")
	if s.log = counted || factor != text; s.log && !(s.from > 0 && s.to > 0) {
		return errors.New("a logarithmic range must lie above 0")
	}
	switch {
	case text == "log":
		s.open = true
	case counted:
		n, err := strconv.Atoi(strings.TrimSpace(count))
		if err != nil || n < 2 {
			return fmt.Errorf("%q needs a number of values, 2 or more, as in log7", text)
		}
		s.count, s.step = float64(n), math.Pow(s.to/s.from, 1/float64(n-1))
	case s.log:
		x, err := strconv.ParseFloat(factor, 64)
		if err != nil || !(x > 0) || x == 1 || math.IsInf(x, 0) {
			return fmt.Errorf("%q needs a factor above 1, as in x2", text)
		}
		if s.step = x; (x > 1) != (s.to > s.from) {
			s.step = 1 / x
		}
		s.count = 1 + math.Floor(math.Log(s.to/s.from)/math.Log(s.step)+1e-9)
	default:
		step, err := unit.Duration(text)
		if err != nil || !(math.Abs(step) > 0) || math.IsInf(step, 0) {
			return fmt.Errorf("the step %q must be a number above 0, a factor such as x2, or a count such as log7", text)
		}
		s.setStep(math.Abs(step))
	}
	return nil
}

func (s *span) setStep(step float64) {
	s.step = math.Copysign(step, s.to-s.from)
	s.count = 1 + math.Floor((s.to-s.from)/s.step+1e-9)
}

// Suit tells the axis what kind of number its parameter is. A range without a
// step runs over whole numbers only if the parameter may be a count.
func (a *Axis) Suit(count bool) {
	for i := range a.spans {
		a.spans[i].whole = a.spans[i].whole && count
	}
}

func (s *span) continuous() bool { return s.open && (!s.whole || s.log) }

// Len returns the number of values. It may be past all whole numbers.
func (a *Axis) Len() float64 {
	n := 0.0
	for _, s := range a.spans {
		n += s.count
	}
	return n
}

// Value returns a value, counted from 0, as --set takes it.
func (a *Axis) Value(i int) string {
	for _, s := range a.spans {
		switch k := float64(i); {
		case k >= s.count:
			i -= int(s.count)
		case s.word != "":
			return s.word
		case s.log:
			return short(float64(s.from*math.Pow(s.step, k)), 12)
		default:
			// Rounding makes 0.1 + 2 × 0.1 the 0.3 that a list would give, and -0.3 + 3 × 0.1 zero.
			if x := s.from + float64(k*s.step); math.Abs(x) > 1e-9*math.Abs(s.step) {
				return short(x, 14)
			}
			return "0"
		}
	}
	return ""
}

// at returns the value that lies a share of the way along the axis.
func (a *Axis) at(share float64) string {
	s := &a.spans[0]
	switch {
	case !s.continuous():
		return a.Value(int(min(share*a.Len(), a.Len()-1)))
	case !s.log:
		return short(s.from+float64(share*(s.to-s.from)), 8)
	case s.whole:
		return short(math.Round(s.from*math.Pow(s.to/s.from, share)), 14)
	}
	return short(s.from*math.Pow(s.to/s.from, share), 8)
}

// Ladder readies the axis for a search: its values ascend, and a range without a
// step gets some ten thousand. It reports whether they are numbers in order.
func (a *Axis) Ladder(unit units.Unit) (ordered bool) {
	for i := range a.spans {
		s := &a.spans[i]
		if s.to < s.from && (s.open || !s.log) {
			if !s.open {
				s.to = s.from + float64((s.count-1)*s.step)
			}
			s.from, s.to = s.to, s.from
			s.setStep(math.Abs(s.step))
		}
		switch {
		case !s.open:
		case s.whole || s.from == s.to:
			s.log = false
			s.setStep(1)
		case s.log:
			s.count, s.step = 10_001, math.Pow(s.to/s.from, 1e-4)
		default:
			s.setStep(math.Pow(10, math.Floor(math.Log10(s.to-s.from))-4))
		}
	}
	if len(a.spans) == 1 {
		return a.Len() > 1 && (!a.spans[0].log || a.spans[0].step > 1) || a.Len() == 1
	}
	ordered = true
	start := func(s span) float64 {
		if s.word == "" {
			return s.from
		}
		x, err := unit.Duration(s.word)
		ordered = ordered && err == nil
		return x
	}
	sorted := slices.SortedStableFunc(slices.Values(a.spans), func(p, q span) int { return int(math.Copysign(1, start(p)-start(q))) })
	if ordered {
		a.spans = sorted
	}
	return ordered
}

// Fine reports whether the axis stands for a continuous range.
func (a *Axis) Fine() bool { return a.spans[0].open && !a.spans[0].whole }

// Whole reports whether the axis is a range without a step that is taken to be of whole numbers.
func (a *Axis) Whole() bool { return len(a.spans) == 1 && a.spans[0].open && a.spans[0].whole }

func short(x float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	if size := math.Abs(rounded); size > 1e-6 && size < 1e15 {
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return strconv.FormatFloat(rounded, 'g', -1, 64)
}
