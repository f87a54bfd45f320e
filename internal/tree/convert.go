package tree

import (
	"strings"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/token"
)

// A converter turns the parser's syntax tree into nodes, and keeps the first problem.
type converter struct {
	anchors map[string]*Node
	err     *Error
}

func (c *converter) fail(err *Error) {
	if c.err == nil {
		c.err = err
	}
}

// convert returns the node for source, which is at line unless it knows better.
func (c *converter) convert(source ast.Node, line int) *Node {
	n := &Node{Line: line, size: 1}
	if source == nil || c.err != nil {
		return n
	}
	t := source.GetToken()
	if t != nil && t.Type != token.ImplicitNullType {
		n.Line = t.Position.Line
	}
	switch s := source.(type) {
	case *ast.NullNode:
	case *ast.AnchorNode:
		n = c.convert(s.Value, n.Line)
		c.anchors[s.Name.GetToken().Value] = n
	case *ast.AliasNode:
		name := s.Value.GetToken().Value
		if target := c.anchors[name]; target != nil {
			return target
		}
		c.fail(n.Errorf("the alias *%s has no anchor &%s before it; add one", name, name))
	case *ast.TagNode:
		if t.Value != "!!str" && t.Value != "!!int" && t.Value != "!!float" {
			c.fail(n.Errorf("YAML reads %s as a tag; remove it, or quote this expression", t.Value))
		}
		return c.convert(s.Value, n.Line)
	case *ast.MappingKeyNode:
		return c.convert(s.Value, n.Line)
	case *ast.MappingNode:
		c.mapping(n, s.Values, s.IsFlowStyle)
	case *ast.MappingValueNode:
		c.mapping(n, []*ast.MappingValueNode{s}, s.IsFlowStyle)
	case *ast.SequenceNode:
		c.list(n, s)
	case *ast.LiteralNode:
		n.Kind, n.Text = Scalar, s.Value.Value
	case ast.ScalarNode:
		n.Kind, n.Text = Scalar, t.Value
	default:
		c.fail(n.Errorf("a value is missing here"))
	}
	return n
}

func (c *converter) list(n *Node, source *ast.SequenceNode) {
	n.Kind = List
	for i, value := range source.Values {
		item := c.convert(value, n.Line)
		if source.IsFlowStyle && i+1 < len(source.Values) {
			c.checkWhole(value, item)
		}
		n.Items = append(n.Items, c.adopt(n, item))
	}
}

func (c *converter) mapping(n *Node, sources []*ast.MappingValueNode, flow bool) {
	n.Kind = Mapping
	lines := map[string]int{}
	var merged []*Node
	for i, s := range sources {
		key := c.convert(s.Key, n.Line)
		value := c.adopt(n, c.convert(s.Value, key.Line))
		if flow && i+1 < len(sources) {
			c.checkWhole(s.Value, value)
		}
		switch first, seen := lines[key.Text]; {
		case s.Key.IsMergeKey():
			merged = append(merged, value.Elements()...)
		case key.Kind != Scalar:
			c.fail(key.Errorf("a key must be a name; quote it"))
		case flow && i > 0 && len(n.Pairs) > 0 && value.Kind == Empty && splitNumber(n.Pairs[len(n.Pairs)-1].Value, key):
			last := &n.Pairs[len(n.Pairs)-1]
			last.Value = &Node{Kind: Scalar, Line: key.Line, Text: last.Value.Text + gap(s.Key) + key.Text, size: 1}
		case seen:
			c.fail(key.Errorf("%q is given twice, here and on line %d; remove one", key.Text, first))
		default:
			lines[key.Text] = key.Line
			n.Pairs = append(n.Pairs, Pair{key, value})
		}
	}
	c.merge(n, merged, lines)
}

// merge adds to n the pairs of others whose keys it does not have yet.
func (c *converter) merge(n *Node, others []*Node, lines map[string]int) {
	for _, other := range others {
		if other.Kind != Mapping {
			c.fail(other.Errorf("<< merges mappings, and this is not one"))
		}
		if c.err != nil {
			return
		}
		for _, p := range other.Pairs {
			if _, seen := lines[p.Key.Text]; !seen {
				lines[p.Key.Text] = p.Key.Line
				n.Pairs = append(n.Pairs, p)
			}
		}
	}
}

// adopt counts child towards the limits of parent, and returns it.
func (c *converter) adopt(parent, child *Node) *Node {
	parent.size += child.size
	parent.depth = max(parent.depth, child.depth+1)
	if parent.depth > maxDepth {
		c.fail(tooDeep(parent.Line))
	}
	if parent.size > maxNodes {
		c.fail(parent.Errorf("with its aliases expanded this is over the limit of %d values; use fewer aliases", maxNodes))
	}
	return child
}

// checkWhole refuses a value in brackets that a comma has cut short, as in {p: min(a, b)}.
func (c *converter) checkWhole(source ast.Node, n *Node) {
	if n.Kind == Scalar && source.GetToken().Type == token.StringType && strings.Count(n.Text, "(") > strings.Count(n.Text, ")") {
		c.fail(n.Errorf("%q is cut short; %s", n.Text, QuoteHint))
	}
}

// splitNumber reports whether a value and the bare key after it are the halves
// of a number with a comma, as in {mean: 0,5}.
func splitNumber(value, key *Node) bool {
	return value.Kind == Scalar && value.Text != "" && key.Text != "" && isDigit(value.Text[len(value.Text)-1]) && isDigit(key.Text[0])
}

// gap returns the comma before a key in brackets, with any space that follows it.
func gap(key ast.Node) string {
	if origin := key.GetToken().Origin; origin != "" && !isDigit(origin[0]) {
		return ", "
	}
	return ","
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }
