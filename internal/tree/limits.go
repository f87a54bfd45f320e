package tree

import (
	"fmt"

	"github.com/goccy/go-yaml/token"
)

// Limits on a file, far above real use.
const (
	maxBytes     = 4 << 20
	maxDepth     = 100
	maxNodes     = 1_000_000 // with aliases expanded
	maxKeys      = 10_000    // of one mapping
	maxKeyLength = 200
	maxMarks     = 10 // of the start or end of a document
)

// A block is an open mapping or list that is written by indentation.
type block struct{ column, keys int }

// checkTokens applies the limits that cannot wait for the parser, whose time
// grows with the square of these sizes.
func checkTokens(tokens token.Tokens) *Error {
	var brackets, marks int
	var open []block
	for i, t := range tokens {
		line := t.Position.Line
		switch t.Type {
		case token.DocumentHeaderType, token.DocumentEndType:
			if marks++; marks > maxMarks {
				return &Error{line, secondDocument}
			}
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(0, brackets-1)
		case token.SequenceEntryType, token.MappingKeyType, token.AnchorType, token.TagType:
			if brackets == 0 {
				open = enter(open, t.Position.Column)
			}
		case token.MappingValueType:
			key := tokens[max(0, i-1)]
			if len(key.Value) > maxKeyLength {
				return &Error{line, fmt.Sprintf("a name is over the limit of %d characters; shorten it", maxKeyLength)}
			}
			if brackets > 0 {
				continue
			}
			open = enter(open, key.Position.Column)
			if open[len(open)-1].keys++; open[len(open)-1].keys > maxKeys {
				return &Error{line, fmt.Sprintf("a mapping is over the limit of %d keys; write like parts once, with a count", maxKeys)}
			}
		}
		if brackets+len(open) > maxDepth {
			return tooDeep(line)
		}
	}
	return nil
}

// enter returns the blocks that are open after an entry at column.
func enter(open []block, column int) []block {
	for len(open) > 0 && open[len(open)-1].column > column {
		open = open[:len(open)-1]
	}
	if len(open) > 0 && open[len(open)-1].column == column {
		return open
	}
	return append(open, block{column: column})
}

func tooDeep(line int) *Error {
	return &Error{line, fmt.Sprintf("the nesting is deeper than the limit of %d levels; flatten it", maxDepth)}
}
