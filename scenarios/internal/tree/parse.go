package tree

import (
	"errors"
	"fmt"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

// Limits on a file, far above real use.
const (
	MaxBytes = 4 << 20
	maxDepth = 100
	maxNodes = 1_000_000 // with aliases expanded
)

const quoteHint = "quote this expression, since YAML reads its comma or colon as punctuation"

// Parse reads the one document in text, which has been through [Decode].
func Parse(text string) (root *Node, err *Error) {
	tokens := lexer.Tokenize(text)
	if err := checkNesting(tokens); err != nil {
		return nil, err
	}
	file, syntaxErr := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if syntaxErr != nil {
		return nil, explain(syntaxErr, text)
	}
	c := converter{anchors: map[string]*Node{}}
	for _, document := range file.Docs {
		if document.Body == nil || document.Body.Type() == ast.DirectiveType {
			continue
		}
		n := c.convert(document.Body, 1)
		if n.Kind != Empty && root != nil {
			return nil, n.Errorf("a second document starts here; keep one scenario to a file")
		}
		if n.Kind != Empty {
			root = n
		}
	}
	if c.err == nil && root == nil {
		return nil, &Error{1, "the file is empty; a scenario needs a version and classes"}
	}
	return root, c.err
}

// checkNesting refuses deep nesting before the parser, whose time and memory
// grow with the square of it.
func checkNesting(tokens token.Tokens) *Error {
	var brackets int
	var columns []int // of the block mappings and lists that are open
	for i, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(0, brackets-1)
		case token.SequenceEntryType, token.MappingKeyType, token.MappingValueType:
			if t.Type == token.MappingValueType && i > 0 {
				t = tokens[i-1]
			}
			for brackets == 0 && len(columns) > 0 && columns[len(columns)-1] >= t.Position.Column {
				columns = columns[:len(columns)-1]
			}
			if brackets == 0 {
				columns = append(columns, t.Position.Column)
			}
		}
		if brackets+len(columns) > maxDepth {
			return tooDeep(t.Position.Line)
		}
	}
	return nil
}

func tooDeep(line int) *Error {
	return &Error{line, fmt.Sprintf("the nesting is deeper than the limit of %d levels; flatten it", maxDepth)}
}

// explain adds the likely cause to an error of the YAML parser.
func explain(err error, text string) *Error {
	var syntax yaml.Error
	if !errors.As(err, &syntax) || syntax.GetToken() == nil {
		return &Error{1, "this is not valid YAML: " + err.Error()}
	}
	lines := strings.Split(text, "\n")
	number := min(max(syntax.GetToken().Position.Line, 1), len(lines))
	line, _, _ := strings.Cut(lines[number-1], " #")
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	hint := "check the indentation, brackets and quotes here and just above"
	switch {
	case strings.Contains(indent, "\t"):
		hint = "indent with spaces, not tabs"
	case hasBareExpression(line):
		hint = quoteHint
	}
	return &Error{number, fmt.Sprintf("this is not valid YAML (%s); %s", syntax.GetMessage(), hint)}
}

// hasBareExpression reports whether line has a conditional, or a call with
// several arguments, outside quotes.
func hasBareExpression(line string) bool {
	var quote rune
	depth := 0
	for _, r := range line {
		switch {
		case quote != 0:
			if r == quote {
				quote = 0
			}
		case r == '"' || r == '\'':
			quote = r
		case r == '(':
			depth++
		case r == ')':
			depth--
		case r == '?' || depth > 0 && (r == ',' || r == ':'):
			return true
		}
	}
	return false
}
