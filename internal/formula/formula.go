// Package formula compiles the text of an expression to a float64 function.
//
// Everything is a number: true is 1, false is 0, and any number but 0 counts as
// true. An undefined value (NaN) makes whatever uses it undefined, comparisons
// too, so that a missing field is never taken for a false one. Results have the
// same bits on every processor.
package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/lindley-sim/lindley/internal/units"
)

// Limits on an expression, far above real use.
const (
	maxLength  = 50_000 // bytes
	maxNesting = 100    // of brackets
)

// A Scope says what an expression may read.
type Scope struct {
	Constants map[string]float64
	TimeUnit  units.Unit // in which times such as 25ms are expressed

	Job         bool     // job.NAME and job["NAME"]
	Time        bool     // time
	Functions   []string // inputs written as a call on one quoted name, such as jobs("cpu")
	Variables   []string // inputs written as a bare name
	AnyVariable bool     // every name that means nothing else is a variable
}

// names reports whether the scope has a constant or a variable of that name.
func (s Scope) names(name string) bool {
	_, isConstant := s.Constants[name]
	return isConstant || slices.Contains(s.Variables, name)
}

// An Input is a value that a [Formula] reads when it is evaluated.
type Input struct {
	Kind string // Field, Time, Variable, or one of the scope's Functions
	Name string
}

// The kinds of input that are not functions.
const (
	Field    = "job"
	Time     = "time"
	Variable = "variable"
)

// A Formula is a compiled expression. Its functions allocate nothing and are
// safe for concurrent use.
type Formula struct {
	Text   string
	Inputs []Input // each once, in order of appearance
	// Eval gets the value of each input.
	Eval func(inputs []float64) float64
	// Bounds encloses every value, other than NaN, that Eval gives for inputs
	// between low and high. It closes in on the value as they draw together,
	// except at a jump.
	Bounds func(low, high []float64) (least, most float64)
}

// Constant returns the value of f, if it has no inputs.
func (f *Formula) Constant() (float64, bool) {
	if len(f.Inputs) > 0 {
		return 0, false
	}
	return f.Eval(nil), true
}

// Compile turns text into a formula. An error quotes the text and says what to
// change; the caller adds where the text came from.
func Compile(text string, scope Scope) (*Formula, error) {
	text = strings.TrimSpace(text)
	switch {
	case text == "":
		return nil, errors.New("the expression is empty; give a number")
	case len(text) > maxLength:
		return nil, fmt.Errorf("the expression has %d bytes, and the limit is %d; move parts of it into parameters", len(text), maxLength)
	}
	c := compiler{scope: scope}
	root, err := c.compileText(text)
	if err != nil {
		return nil, fmt.Errorf("in %s: %w", quote(text), err)
	}
	if root.constant && math.IsNaN(root.value) {
		return nil, fmt.Errorf("%s has no value; look for 0/0, inf-inf, or the root or logarithm of a negative number", quote(text))
	}
	if root.constant {
		c.inputs = nil
	}
	return &Formula{
		Text: text, Inputs: c.inputs, Eval: root.eval,
		Bounds: func(low, high []float64) (least, most float64) {
			i := root.bounds(low, high)
			return i.low, i.high
		},
	}, nil
}

func (c *compiler) compileText(text string) (term, error) {
	// Most expressions are plain numbers, and a sweep reads each many times.
	if strings.Trim(text, "0123456789.") == "" {
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			return constant(x), nil
		}
	}
	plain, err := rewrite(text, c.scope)
	if err != nil {
		return term{}, err
	}
	tree, err := parser.Parse(plain)
	if err != nil {
		return term{}, syntaxError(err)
	}
	return c.compile(tree.Node)
}

// syntaxError puts a complaint of the parser into the user's terms.
func syntaxError(err error) error {
	var syntax *file.Error
	if !errors.As(err, &syntax) {
		return err
	}
	token, unexpected := strings.CutPrefix(syntax.Message, "unexpected token ")
	_, token, _ = strings.Cut(strings.TrimSuffix(token, ")"), "(")
	switch {
	case !unexpected:
		return errors.New(syntax.Message)
	case token == "":
		return errors.New("it ends too soon; look for a missing number or bracket")
	case token == `"="`:
		return errors.New("= cannot stand here; compare with ==")
	case token == `","`:
		return errors.New("a comma cannot stand here; write numbers with a decimal point and no separators")
	}
	return fmt.Errorf("%s cannot stand here; look for a missing operator or bracket", token)
}

// quote returns text in quotes, cut short if it is long.
func quote(text string) string {
	if runes := []rune(text); len(runes) > 80 {
		text = string(runes[:77]) + "..."
	}
	if !strings.Contains(text, `"`) || !strconv.CanBackquote(text) {
		return strconv.Quote(text)
	}
	return "`" + text + "`"
}

// CheckName says why name cannot be that of a constant or a variable, if so.
func CheckName(name string) error {
	reserved := []string{
		"job", "time", "inf", "true", "false", "nil", "not", "and", "or", "in",
		"if", "else", "let", "matches", "contains", "startsWith", "endsWith",
	}
	if slices.Contains(reserved, name) {
		return fmt.Errorf("%q has a meaning of its own in expressions; choose another name", name)
	}
	if name == "" || name != word(name) || unicode.IsDigit([]rune(name)[0]) {
		return fmt.Errorf("%q cannot be used in expressions; a name has letters, digits and _, and does not start with a digit", name)
	}
	return nil
}
