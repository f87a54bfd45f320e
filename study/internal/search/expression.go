package search

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/figure"
	"github.com/lindley-sim/lindley/internal/formula"
	"github.com/lindley-sim/lindley/internal/units"
)

// A Range is a value, and limits that hold the truth but for a small chance.
type Range struct{ Value, Low, High float64 }

// Exactly returns the range of a value that has no error.
func Exactly(x float64) Range { return Range{x, x, x} }

// An Expression is a formula over the figures and parameters of a point.
type Expression struct {
	Text string
	// Inputs has parameters too, as names of a metric alone.
	Inputs  []figure.Name
	formula *formula.Formula
}

// ParseExpression reads an expression, with its times in the given unit.
func ParseExpression(text string, unit units.Unit) (*Expression, error) {
	// A formula knows only bare names, so those with dots or brackets get stand-ins.
	const standIn = "figure_"
	var long []string
	pattern := regexp.MustCompile(`\d[\d.]*(?:[eE][-+]?\d+)?(?:\s*%\s*[\w(]?|\w*)|[\pL_][\pL\w]*(?:\s*\[[^\]]*\]|(?:\.[\pL\w]+)*)`)
	plain := pattern.ReplaceAllStringFunc(text, func(word string) string {
		switch number := word[0] >= '0' && word[0] <= '9'; {
		case number && strings.HasSuffix(strings.TrimSpace(word), "%"):
			return "(" + strings.Replace(word, "%", "/100)", 1)
		case number || !strings.ContainsAny(word, ".["):
			return word
		}
		long = append(long, word)
		return standIn + strconv.Itoa(len(long)-1) + "_"
	})
	f, err := formula.Compile(plain, formula.Scope{AnyVariable: true, TimeUnit: unit})
	if err != nil {
		return nil, fmt.Errorf("%s", strings.ReplaceAll(err.Error(), plain, text))
	}
	e := &Expression{Text: strings.TrimSpace(text), formula: f}
	for _, input := range f.Inputs {
		word := input.Name
		if i, err := strconv.Atoi(strings.Trim(word, standIn)); err == nil && i < len(long) {
			word = long[i]
		}
		name, err := figure.Parse(word)
		if err != nil {
			return nil, err
		}
		e.Inputs = append(e.Inputs, name)
	}
	return e, nil
}

// Over returns the range of the expression, given that of each input.
func (e *Expression) Over(read func(figure.Name) Range) Range {
	n := len(e.Inputs)
	values, low, high := make([]float64, n), make([]float64, n), make([]float64, n)
	for i, name := range e.Inputs {
		r := read(name)
		values[i], low[i], high[i] = r.Value, r.Low, r.High
	}
	r := Exactly(e.formula.Eval(values))
	if math.IsNaN(r.Value) {
		return Range{r.Value, math.Inf(-1), math.Inf(1)}
	}
	if !slices.Equal(low, high) {
		r.Low, r.High = e.formula.Bounds(low, high)
	}
	return r
}

// A Goal is a comparison that is to hold.
type Goal struct {
	Text        string
	Left, Right *Expression
	sign        float64 // 1 if the left is to be the greater
	strict      bool
}

// ParseGoals reads one comparison, or several joined by "and".
func ParseGoals(text string, unit units.Unit) ([]*Goal, error) {
	var goals []*Goal
	text = strings.NewReplacer("≤", "<=", "≥", ">=").Replace(text)
	for _, part := range regexp.MustCompile(`\s+and\s+|&&`).Split(text, -1) {
		at := strings.IndexAny(part, "<>")
		if at < 0 || strings.ContainsAny(part[at+1:], "<>") {
			return nil, fmt.Errorf("the goal %q must be one comparison by <=, <, >= or >, such as 'response_p95 <= 2s'; quote it, or the shell takes < and >", text)
		}
		right, orEqual := strings.CutPrefix(part[at+1:], "=")
		g := &Goal{Text: strings.TrimSpace(part), sign: map[byte]float64{'<': -1, '>': 1}[part[at]], strict: !orEqual}
		var err error
		if g.Left, err = ParseExpression(part[:at], unit); err == nil {
			g.Right, err = ParseExpression(right, unit)
		}
		if err != nil {
			return nil, fmt.Errorf("the goal %q: %w", g.Text, err)
		}
		goals = append(goals, g)
	}
	return goals, nil
}

// margin returns by how much the goal is met. Where a value of theory equals the
// limit but for rounding, the margin is 0.
func (g *Goal) margin(read func(figure.Name) Range) Range {
	a, b := g.Left.Over(read), g.Right.Over(read)
	if g.sign < 0 {
		a, b = b, a
	}
	m := Range{a.Value - b.Value, a.Low - b.High, a.High - b.Low}
	if m.Low == m.High && math.Abs(m.Value) <= 1e-12*math.Abs(a.Value) && !math.IsInf(m.Value, 0) {
		return Range{}
	}
	return m
}

func (g *Goal) met(margin float64) bool { return margin > 0 || margin == 0 && !g.strict }
