// Package digest picks from a result what a person wants to read, and words it.
// The terminal and the report lay out the same digest.
package digest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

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
	Name    string
	Numeric bool
	Prose   bool // names, which may be cut short
	// Spare, if above 0, lets the column be left out where room is short: the higher, the sooner.
	Spare int
}

// A Cell is a piece of text, coloured by its verdict if it has one.
type Cell struct {
	Text    string
	Verdict result.Verdict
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
	switch command {
	case "inspect":
		page.add(x.system(), x.overTime(t), x.tail(t), x.workload(t), x.classes(), x.states(t), x.regimes(t))
	case "calibrate":
		page.leadWithNote()
		test := x.system()
		test.Title = "Test of the model"
		page.add(test, x.tail(t), x.fits(), x.experiments(), x.classes(), x.resources())
	case "search":
		page.leadWithNote()
		page.Outcome, page.Findings = Cell{}, Findings(slices.DeleteFunc(slices.Clone(t.Checks), func(c result.Check) bool { return c.Method == "search" }))
		page.add(triedGrid(t), x.system(), x.classes(), x.resources())
	default:
		page.add(x.system(), x.tail(t), ownDistribution(t), x.experiments(), x.classes(), x.resources(), x.devices(), x.details(), cases(t.Checks))
	}
	return page
}

// leadWithNote moves the first note, in which a study words its own conclusion, to the head of the answer.
func (p *Page) leadWithNote() {
	if len(p.Notes) > 0 {
		p.Answer, p.Notes = slices.Insert(p.Answer, 0, Capital(strings.TrimSuffix(p.Notes[0], "."))+"."), p.Notes[1:]
	}
}

// Capital begins text with a capital letter.
func Capital(text string) string {
	if word, _, _ := strings.Cut(text, " "); strings.ContainsAny(word, "=_") {
		return text // a name, as the user typed it
	}
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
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
		if text := paramText(params[name]); text != "" {
			parts = append(parts, name+"="+text)
		}
	}
	return strings.Join(parts, ", ")
}

func paramText(p result.Param) string {
	if text := p.String(); p.Word != "" || len(text) <= 10 {
		return text
	}
	return Round(p.Number, exactDigits)
}

// Count puts a number before the word that agrees with it.
func Count(n int, one, several string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, several)
}
