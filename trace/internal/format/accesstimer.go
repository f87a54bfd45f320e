package format

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/value"
)

// A timerForm is a way to log the time that a request took. The surer come first.
type timerForm int

const (
	noTimer        timerForm = iota
	withUnit                 // 12ms
	decimalSeconds           // nginx's $request_time
	secondsAndRest           // Apache's %T/%D
	wholeNumber              // Apache's %D, or else %T or %{ms}T
)

// A timer says where a log of requests has the time that each took.
type timer struct {
	form  timerForm
	key   string // as in rt=0.012, or empty
	index int    // among the extras, without a key
	unit  time.Duration
	// rivals says that another whole number could be it as well.
	rivals bool
}

func splitKey(word []byte) (key, text []byte) {
	if i := bytes.IndexAny(word, "=:"); i > 0 && value.IsLetter(word[0]) {
		return word[:i], bytes.Trim(word[i+1:], `",`)
	}
	return nil, bytes.Trim(word, "*,()")
}

func formOf(text []byte) timerForm {
	whole, fraction := cut(text, '.')
	seconds, rest := cut(text, '/')
	switch _, isDuration := value.Duration(text); {
	case len(text) == 0 || !value.IsDigit(text[0]) || len(whole) > 9 && isNumber(text): // that is a stamp
		return noTimer
	case isNumber(text) && len(fraction) >= 3:
		return decimalSeconds
	case isNumber(text) && fraction == nil:
		return wholeNumber
	case isNumber(seconds) && isNumber(rest):
		return secondsAndRest
	case isDuration && text[len(text)-1] == 's':
		return withUnit
	}
	return noTimer
}

// findTimer returns the surest candidate that most of the lines agree on.
func findTimer(lines []accessLine) (best timer, found bool) {
	votes := map[timer]int{}
	for i := range lines {
		t := timerIn(lines[i].extras)
		if votes[t]++; t.form != noTimer && (!found || votes[t] > votes[best]) {
			best, found = t, true
		}
	}
	return best, found && 2*votes[best] >= len(lines)
}

func timerIn(extras [][]byte) (best timer) {
	for i, word := range extras {
		key, text := splitKey(word)
		form := formOf(text)
		named := slices.Contains([]string{"rt", "request_time", "req_time", "reqtime", "duration", "time_taken", "response_time", "D"}, string(key))
		switch {
		case form == noTimer || key != nil && !named:
		case named:
			return timer{form: form, key: string(key)}
		case best.form == noTimer || form < best.form:
			best = timer{form: form, index: i}
		case form == wholeNumber && best.form == wholeNumber:
			best.index, best.rivals = i, true
		}
	}
	return best
}

// chooseTimer settles the timer and its unit, and tells the user.
func (r *access) chooseTimer(lines []accessLine) (timer, error) {
	t, found := findTimer(lines)
	if !found {
		return t, errors.New("the requests do not say how long they took; add $request_time and $msec to nginx's log_format, or %D to Apache's LogFormat")
	}
	t.unit = time.Microsecond
	what := "Apache's %D, in microseconds"
	switch {
	case t.form == decimalSeconds:
		t.unit, what = time.Second, "seconds"
	case t.form == withUnit:
		t.unit, what = time.Second, "the unit that it has"
	case t.form == wholeNumber && r.log.TimeUnitGiven:
		t.unit, what = r.log.TimeUnit, "the unit of --time-unit"
	case t.rivals:
		return t, errors.New("more than one number follows each request, and they may be sizes; if the last is the time taken, " +
			"say so by giving its unit, as in --time-unit us, and otherwise add %D to the end of Apache's LogFormat")
	case t.form == wholeNumber && !slices.ContainsFunc(lines, func(l accessLine) bool { return t.microseconds(l.extras) >= 1000 }):
		return t, errors.New("the time taken is a small whole number, whose unit the log does not say; give it: --time-unit us for Apache's %D, ms for %{ms}T, s for %T")
	}
	example := t.text(lines[slices.IndexFunc(lines, func(l accessLine) bool { return timerIn(l.extras).form == t.form })].extras)
	r.log.Notef("took the request time from the field that first has %s, as %s", example, what)
	r.log.Warnf("the request time is taken as service, though it may include waiting, which a replay then counts twice")
	if _, precise := preciseStamp(&lines[0]); !precise && lines[0].date.Hi == math.Floor(lines[0].date.Hi) {
		r.log.Warnf("the log's clock has whole seconds, so requests seem to come in bursts and replayed waits are too long; " +
			"add $msec to nginx's log_format, or %%{usec}t to Apache's LogFormat")
	}
	return t, nil
}

func (t *timer) text(extras [][]byte) []byte {
	for i, word := range extras {
		if key, text := splitKey(word); string(key) == t.key && (t.key != "" || i == t.index) {
			return text
		}
	}
	return nil
}

// microseconds returns the time that a request took, or NaN.
func (t *timer) microseconds(extras [][]byte) float64 {
	text := t.text(extras)
	if t.form == secondsAndRest {
		_, text = cut(text, '/')
	}
	x, ok := value.Number(text)
	if t.form == withUnit {
		x, ok = value.Duration(text)
	}
	if !ok {
		return math.NaN()
	}
	return value.NewScale(t.unit, time.Microsecond).Of(x).Hi
}
