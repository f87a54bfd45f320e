package sweep

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/folder"
)

// Warnings name so many points each, and there are at most so many of them: in
// all, and that differ in their numbers alone.
const (
	namedPoints = 10
	maxWarnings = 1000
	maxAlike    = 3
)

var numbers = regexp.MustCompile(`-?\b\d[\d.,]*(e[-+]?\d+)?`)

// An Output turns points into a result.
type Output struct {
	// Table has the heading. It gets the warnings and notes and, unless Each is
	// set, the rows and checks.
	Table *result.Table
	Each  func(point *result.Table) error
	Names []string // of the varied parameters

	seen                     map[[sha256.Size]byte]bool
	points, repeats, invalid int
	firstProblem             string
	warnings                 []*warning
	byText                   map[string]*warning
	alike                    map[string]int // by the text without its numbers
	unlisted                 int
}

// A warning is one that several points may share.
type warning struct {
	text   string
	points []string
	count  int
}

// Add enters a point and, unless baseline is nil, how it differs from that.
func (o *Output) Add(p, baseline *folder.Point) error {
	params := varied(p.Params, o.Names)
	name := Label(params)
	if o.seen == nil {
		o.seen, o.byText, o.alike = map[[sha256.Size]byte]bool{}, map[string]*warning{}, map[string]int{}
	}
	id := sha256.Sum256([]byte(name))
	if o.seen[id] {
		o.repeats++
		return nil
	}
	o.seen[id] = true
	o.points++

	rows, checks := slices.Clone(p.Rows), slices.Concat(o.status(p, name), p.Checks)
	switch {
	case baseline == nil || p.Invalid != "":
	case baseline.Invalid != "":
		o.warn(name, "there are no differences, since the baseline is invalid: "+baseline.Invalid)
	default:
		rows = append(rows, differences(p, baseline)...)
	}
	for i := range rows {
		rows[i].Params = params
	}
	for i := range checks {
		checks[i].Params = params
	}
	for _, text := range p.Warnings {
		o.warn(name, text)
	}
	if o.Each == nil {
		o.Table.Rows, o.Table.Checks = append(o.Table.Rows, rows...), append(o.Table.Checks, checks...)
		return nil
	}
	point := *o.Table
	point.Rows, point.Checks, point.Warnings, point.Notes = rows, checks, nil, nil
	return o.Each(&point)
}

// status returns the check that marks a point as lacking figures, if it does.
func (o *Output) status(p *folder.Point, name string) []result.Check {
	check := result.Check{Class: result.All, Resource: result.System, Method: "sweep", Kind: result.Estimate, Verdict: result.Inconclusive}
	switch {
	case p.Invalid != "":
		o.invalid++
		o.firstProblem = cmp.Or(o.firstProblem, p.Invalid)
		// The error names the point too, and without that many points share one.
		o.warn(name, "invalid: "+strings.Replace(p.Invalid, "with "+name+": ", "", 1))
		check.Metric, check.Reason = "invalid", p.Invalid
	case p.Overloaded:
		check.Metric, check.Reason = "overloaded", "the model is overloaded, so its waits and queues grow without end"
	case len(p.Rows) == 0:
		check.Metric, check.Reason = "unsolved", "no method of theory applies"
	default:
		return nil
	}
	return []result.Check{check}
}

func (o *Output) warn(point, text string) {
	if o.byText[text] == nil && len(o.warnings) < maxWarnings {
		shape := numbers.ReplaceAllString(text, "N")
		if o.alike[shape]++; o.alike[shape] > maxAlike {
			gist, _, _ := strings.Cut(shape, ";")
			text = "likewise, with other numbers: " + gist
		}
	}
	w := o.byText[text]
	if w == nil && len(o.warnings) == maxWarnings {
		o.unlisted++
		return
	} else if w == nil {
		w = &warning{text: text}
		o.byText[text], o.warnings = w, append(o.warnings, w)
	}
	if w.count++; len(w.points) < namedPoints {
		w.points = append(w.points, point)
	}
}

// account says where the points of a sweep came from.
func (o *Output) account(s *Sweep) {
	note := points(o.points)
	if s.Shards > 1 {
		note += fmt.Sprintf(" of %d, as shard %d of %d", s.Design.Len(), s.Shard, s.Shards)
	}
	if s.Folder != nil {
		note += fmt.Sprintf(": %d computed, %d reused from %s", s.computed.Load(), s.reused.Load(), s.Folder.Path())
	}
	o.Table.Notes = slices.Insert(o.Table.Notes, 0, note)
	if len(s.Baseline) > 0 {
		o.Table.Notes = append(o.Table.Notes, "a difference is a point less the one that has "+Settings(s.Baseline)+
			" and is otherwise the same; replications with the same random numbers are paired")
	}
	slices.Sort(s.damaged)
	o.Table.Warnings = append(o.Table.Warnings, s.damaged...)
}

// Finish adds the warnings of the points to the table. It is an error if a whole
// sweep had no valid point.
func (o *Output) Finish(whole bool) error {
	if whole && o.points > 0 && o.invalid == o.points {
		return fmt.Errorf("no point of the sweep is valid; the first: %s", o.firstProblem)
	}
	t := o.Table
	for _, w := range o.warnings {
		where := strings.Join(w.points, "; ") + ": "
		if w.count == o.points && o.points > 1 {
			where = ""
		} else if more := w.count - len(w.points); more > 0 {
			where = fmt.Sprintf("%s and %d more: ", strings.Join(w.points, "; "), more)
		}
		t.Warnings = append(t.Warnings, where+w.text)
	}
	if o.unlisted > 0 {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%d more warnings are not listed; the checks mark every point that is invalid or overloaded", o.unlisted))
	}
	if o.repeats > 0 {
		t.Notes = append(t.Notes, "left out as repeats of earlier ones: "+points(o.repeats))
	}
	return nil
}

func points(n int) string {
	if n == 1 {
		return "1 point"
	}
	return fmt.Sprintf("%d points", n)
}
