// Package digest picks from a result what a person wants to read, and words it.
// The terminal and the report lay out the same digest.
package digest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
)

// A Page is a result for people. Its text is not yet escaped for any medium.
type Page struct {
	Title    string
	Params   string
	Answer   []string // a few sentences
	Outcome  Cell     // the count of verdicts; empty without checks
	Grids    []Grid
	Findings []Finding // the checks that did not pass, worst first
	Notes    []string
}

// A Grid is a small table.
type Grid struct {
	Title   string
	Columns []Column
	Lines   [][]Cell
	// Detail marks a grid of which a terminal shows only the first lines.
	Detail bool
	// Plot marks a grid that stands in for a picture.
	Plot bool
}

// A Column heads one cell of each line of a [Grid].
type Column struct {
	Name     string
	Numeric  bool
	Prose    bool // names, which may be cut short
	Optional bool // left out first where room is short
}

// A Cell is a piece of text, coloured by its verdict if it has one.
type Cell struct {
	Text    string
	Verdict result.Verdict
}

// A Finding says why a check did not pass.
type Finding struct {
	Verdict result.Verdict
	Subject string
	Reason  string
}

// Of digests the result of a command.
func Of(command string, t *result.Table) *Page {
	x := NewIndex(t)
	page := &Page{
		Title:    title(command, t),
		Params:   Point(t.Params),
		Answer:   x.answer(),
		Outcome:  Outcome(t.Checks),
		Findings: Findings(t.Checks),
		Notes:    t.Notes,
	}
	page.add(x.system(), x.tail(t), x.classes(), x.resources(), x.details(), cases(t.Checks))
	return page
}

// add appends the grids that have something to show, less their empty columns.
func (p *Page) add(grids ...Grid) {
	for _, g := range grids {
		for i := len(g.Columns) - 1; i >= 0; i-- {
			if !slices.ContainsFunc(g.Lines, func(line []Cell) bool { return line[i].Text != "" }) {
				g = g.Without(i)
			}
		}
		if len(g.Columns) > 1 {
			p.Grids = append(p.Grids, g)
		}
	}
}

// Without returns a copy of the grid that lacks one column.
func (g Grid) Without(column int) Grid {
	g.Columns = slices.Concat(g.Columns[:column], g.Columns[column+1:])
	g.Lines = slices.Clone(g.Lines)
	for i, line := range g.Lines {
		g.Lines[i] = slices.Concat(line[:column], line[column+1:])
	}
	return g
}

func title(command string, t *result.Table) string {
	noun := map[string]string{
		"replay": "Replay of", "run": "Simulation of", "solve": "Theory of", "validate": "Validation of",
		"inspect": "Measurements in", "calibrate": "Calibration to", "sweep": "Sweep of", "search": "Search in",
	}[command]
	return noun + " " + cmp.Or(t.Scenario, "the model")
}

// Point spells out parameters in order of name, as in "slots=4, users=100".
func Point(params result.Params) string {
	parts := make([]string, 0, len(params))
	for _, name := range slices.Sorted(maps.Keys(params)) {
		parts = append(parts, name+"="+paramText(params[name]))
	}
	return strings.Join(parts, ", ")
}

func paramText(p result.Param) string {
	if text := p.String(); p.Word != "" || len(text) <= 10 {
		return text
	}
	return Round(p.Number, exactDigits)
}

// gravity orders the verdicts from none to the worst.
func gravity(v result.Verdict) int {
	return slices.Index([]result.Verdict{"", result.Pass, result.Inconclusive, result.Differs, result.Fail}, v)
}

func worse(a, b result.Verdict) result.Verdict {
	if gravity(b) > gravity(a) {
		return b
	}
	return a
}

// Outcome counts the verdicts, as in "12 checks: 9 pass, 3 differ, none fails".
func Outcome(checks []result.Check) Cell {
	if len(checks) == 0 {
		return Cell{}
	}
	count := map[result.Verdict]int{}
	var worst result.Verdict
	for _, check := range checks {
		count[check.Verdict]++
		worst = worse(worst, check.Verdict)
	}
	var parts []string
	for _, word := range []struct {
		verdict      result.Verdict
		one, several string
	}{
		{result.Fail, "fails", "fail"},
		{result.Pass, "passes", "pass"},
		{result.Differs, "differs", "differ"},
		{result.Inconclusive, "is inconclusive", "are inconclusive"},
	} {
		if n := count[word.verdict]; n > 0 {
			parts = append(parts, Count(n, word.one, word.several))
		}
	}
	switch {
	case worst == result.Pass && len(checks) > 1:
		parts = []string{"all pass"}
	case worst != result.Fail && worst != result.Pass:
		parts = append(parts, "none fails")
	}
	return Cell{Count(len(checks), "check", "checks") + ": " + strings.Join(parts, ", "), worst}
}

// Count puts a number before the word that agrees with it.
func Count(n int, one, several string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, several)
}

// Findings returns the checks that did not pass, worst first.
func Findings(checks []result.Check) []Finding {
	checks = slices.DeleteFunc(slices.Clone(checks), func(c result.Check) bool { return c.Verdict == result.Pass })
	slices.SortStableFunc(checks, func(a, b result.Check) int {
		return cmp.Or(
			gravity(b.Verdict)-gravity(a.Verdict),
			checked(a).depth()-checked(b).depth(),
		)
	})
	// A lone station or class repeats, word for word, what is said of the whole.
	var list []Finding
	said := map[[4]string]bool{}
	for _, c := range checks {
		if gist := [4]string{c.Metric, c.Method, c.Reason, Point(c.Params)}; !said[gist] {
			said[gist] = true
			list = append(list, Finding{c.Verdict, checked(c).String() + " (" + c.Method + ")", c.Reason})
		}
	}
	return list
}
