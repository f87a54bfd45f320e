package tree

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

// QuoteHint is what to do about an expression that YAML has cut in two.
const QuoteHint = "quote this expression, since YAML reads its comma, colon or bracket as punctuation"

const secondDocument = "a second document starts here; keep one to a file"

// Parse reads the one document in text, which has been through [Decode].
func Parse(text string) (root *Node, err *Error) {
	tokens := lexer.Tokenize(text)
	if err := checkTokens(tokens); err != nil {
		return nil, err
	}
	file, syntaxErr := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if syntaxErr != nil {
		return nil, explain(syntaxErr, text, unclosed(tokens))
	}
	c := converter{anchors: map[string]*Node{}}
	for _, document := range file.Docs {
		if document.Body == nil || document.Body.Type() == ast.DirectiveType {
			continue
		}
		n := c.convert(document.Body, 1)
		if n.Kind != Empty && root != nil {
			return nil, n.Errorf(secondDocument)
		}
		if n.Kind != Empty {
			root = n
		}
	}
	if c.err == nil && root == nil {
		return nil, &Error{1, "the file is empty; see that it was saved, and is not all comments"}
	}
	return root, c.err
}

// explain adds the likely cause to an error of the YAML parser.
func explain(err error, text string, unclosed *token.Token) *Error {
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
		hint = QuoteHint
	case unclosed != nil && unclosed.Position.Line <= number:
		return &Error{unclosed.Position.Line, fmt.Sprintf("this is not valid YAML; close the %s that opens here", unclosed.Value)}
	}
	return &Error{number, fmt.Sprintf("this is not valid YAML (%s); %s", syntax.GetMessage(), hint)}
}

// unclosed returns the last bracket that is never closed, or nil.
func unclosed(tokens token.Tokens) *token.Token {
	var open token.Tokens
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			open = append(open, t)
		case token.SequenceEndType, token.MappingEndType:
			open = open[:max(0, len(open)-1)]
		}
	}
	if len(open) == 0 {
		return nil
	}
	return open[len(open)-1]
}

// hasBareExpression reports whether line has a conditional, an index, or a call
// with several arguments, outside quotes.
func hasBareExpression(line string) bool {
	var quote rune
	depth := 0
	for i, r := range line {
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
		case r == '[' && i > 0 && unicode.IsLetter(rune(line[i-1])):
			return true
		case r == '?' || depth > 0 && (r == ',' || r == ':'):
			return true
		}
	}
	return false
}
