package formula

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/lindley-sim/lindley/internal/suggest"
)

// A compiler turns the parser's tree into closures, since the parser's own
// evaluator allocates.
type compiler struct {
	scope  Scope
	inputs []Input
}

func (c *compiler) compile(node ast.Node) (term, error) {
	switch n := node.(type) {
	case *ast.IntegerNode:
		return constant(float64(n.Value)), nil
	case *ast.FloatNode:
		return constant(n.Value), nil
	case *ast.BoolNode:
		return constant(truth(n.Value)), nil
	case *ast.IdentifierNode:
		return c.name(n.Value)
	case *ast.MemberNode:
		return c.field(n)
	case *ast.UnaryNode:
		return c.prefix(n)
	case *ast.BinaryNode:
		return c.infix(n)
	case *ast.ConditionalNode:
		parts, err := c.compileAll(n.Cond, n.Exp1, n.Exp2)
		if err != nil {
			return term{}, err
		}
		return choose(parts[0], parts[1], parts[2]), nil
	case *ast.BuiltinNode:
		return c.call(n.Name, n.Arguments)
	case *ast.CallNode:
		if callee, ok := n.Callee.(*ast.IdentifierNode); ok {
			return c.call(callee.Value, n.Arguments)
		}
	case *ast.StringNode:
		return term{}, fmt.Errorf("%q is text where a number is needed; remove the quotes", n.Value)
	}
	return term{}, errors.New("only numbers, names, operators and functions can be used")
}

func (c *compiler) compileAll(nodes ...ast.Node) ([]term, error) {
	terms := make([]term, len(nodes))
	for i, node := range nodes {
		var err error
		if terms[i], err = c.compile(node); err != nil {
			return nil, err
		}
	}
	return terms, nil
}

func (c *compiler) input(kind, name string) term {
	in := Input{kind, name}
	if !slices.Contains(c.inputs, in) {
		c.inputs = append(c.inputs, in)
	}
	return input(slices.Index(c.inputs, in))
}

func (c *compiler) name(name string) (term, error) {
	value, isConstant := c.scope.Constants[name]
	switch {
	case slices.Contains(c.scope.Variables, name):
		return c.input(Variable, name), nil
	case isConstant:
		return constant(value), nil
	case name == "time" && c.scope.Time:
		return c.input(Time, ""), nil
	case name == "pi":
		return constant(math.Pi), nil
	case strings.EqualFold(name, "inf"):
		return constant(math.Inf(1)), nil
	case c.scope.AnyVariable:
		return c.input(Variable, name), nil
	case name == "time":
		return term{}, errors.New("time cannot be read here, where the value must not change during a run")
	case name == "job":
		return term{}, errors.New("job needs a field, as in job.size")
	case slices.Contains(c.scope.Functions, name):
		return term{}, needsName(name)
	}
	known := append(slices.Sorted(maps.Keys(c.scope.Constants)), c.scope.Variables...)
	if c.scope.Time {
		known = append(known, "time")
	}
	return term{}, unknown("name", name, append(known, "pi", "inf"))
}

func unknown(what, name string, known []string) error {
	return fmt.Errorf("unknown %s %q; %s", what, name, suggest.Hint(name, known))
}

func needsName(function string) error {
	return fmt.Errorf(`%s takes one name in quotes, as in %s("NAME")`, function, function)
}

func (c *compiler) field(n *ast.MemberNode) (term, error) {
	owner, _ := n.Node.(*ast.IdentifierNode)
	field, _ := n.Property.(*ast.StringNode)
	switch {
	case owner == nil || field == nil || owner.Value != "job":
		return term{}, errors.New(`only a job has fields, as in job.size or job["run time"]`)
	case !c.scope.Job:
		return term{}, fmt.Errorf("job.%s cannot be read here, where there is no job at hand", field.Value)
	}
	return c.input(Field, field.Value), nil
}

func (c *compiler) prefix(n *ast.UnaryNode) (term, error) {
	x, err := c.compile(n.Node)
	switch {
	case err != nil || n.Operator == "+":
		return x, err
	case n.Operator == "-":
		return negate(x), nil
	}
	return equal(x, constant(0)), nil
}

func (c *compiler) infix(n *ast.BinaryNode) (term, error) {
	operator := operatorNamed(n.Operator)
	if operator == nil {
		return term{}, fmt.Errorf("unknown operator %q; there are + - * / %% ^ < <= > >= == != ?: and or not", n.Operator)
	}
	// The parser reads "not a < b" as "(not a) < b", which nobody means.
	left, _ := n.Left.(*ast.UnaryNode)
	if left != nil && (left.Operator == "not" || left.Operator == "!") && strings.ContainsAny(n.Operator, "<=>") {
		return term{}, fmt.Errorf("put the comparison after %s in brackets", left.Operator)
	}
	sides, err := c.compileAll(n.Left, n.Right)
	if err != nil {
		return term{}, err
	}
	return operator(sides[0], sides[1]), nil
}

func (c *compiler) call(name string, arguments []ast.Node) (term, error) {
	if slices.Contains(c.scope.Functions, name) {
		if len(arguments) == 1 {
			if text, ok := arguments[0].(*ast.StringNode); ok {
				return c.input(name, text.Value), nil
			}
		}
		return term{}, needsName(name)
	}
	all := functions()
	f, ok := all[name]
	switch {
	case !ok && (name == "jobs" || name == "queue"):
		return term{}, fmt.Errorf("%s() cannot be read here, where the value must not change during a run", name)
	case !ok:
		return term{}, unknown("function", name, append(slices.Sorted(maps.Keys(all)), c.scope.Functions...))
	}
	terms, err := c.compileAll(arguments...)
	if err != nil {
		return term{}, err
	}
	return f.apply(name, terms)
}
