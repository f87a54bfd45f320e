package build

import (
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/sim/network"
)

const fieldPrefix = "job."

// fieldNames reads a list of a job's fields, each with or without its prefix.
func fieldNames(n *tree.Node) (names []string) {
	for _, item := range n.Elements() {
		names = append(names, strings.TrimPrefix(item.String(), fieldPrefix))
	}
	return names
}

// declareVariables turns each parameter that is set anywhere into a variable,
// which starts at the parameter's value.
func (b *Builder) declareVariables() []network.Variable {
	assigned := map[string]bool{}
	for _, p := range b.root.Get("controllers").Entries() {
		noteAssigned(p.Value.Get("set"), assigned)
	}
	for _, p := range b.root.Get("classes").Entries() {
		findSetSteps(p.Value, assigned)
	}
	var variables []network.Variable
	for _, p := range b.root.Get("params").Entries() {
		name := p.Key.Text
		if x, isNumber := b.constants[name]; isNumber && assigned[name] {
			variables, b.variables = append(variables, network.Variable{Name: name, Initial: x}), append(b.variables, name)
			delete(b.constants, name)
		} else if i := slices.IndexFunc(b.reads[name], func(other string) bool { return assigned[other] }); i >= 0 {
			b.Fail(p.Key, "%s is worked out once, but reads %s, which changes as the model runs; write its expression where it is used", name, b.reads[name][i])
		}
	}
	return variables
}

func noteAssigned(set *tree.Node, assigned map[string]bool) {
	for _, p := range set.Entries() {
		assigned[p.Key.Text] = true
	}
}

func findSetSteps(n *tree.Node, assigned map[string]bool) {
	if len(n.Pairs) == 1 {
		noteAssigned(n.Get("set"), assigned)
	}
	for _, item := range n.Items {
		findSetSteps(item, assigned)
	}
	for _, p := range n.Pairs {
		if p.Key.Text != "routes" && p.Key.Text != "fields" {
			findSetSteps(p.Value, assigned)
		}
	}
}

// assignments reads a mapping of names to values. A name is that of a job's
// field if it says so or if fields is set, and else that of a parameter.
func (b *Builder) assignments(n *tree.Node, fields bool) []network.Assignment {
	var list []network.Assignment
	for _, p := range n.Entries() {
		name, field := strings.CutPrefix(p.Key.Text, fieldPrefix)
		a := network.Assignment{Name: name, Field: field || fields}
		if _, known := b.Params[name]; !a.Field && !known {
			b.Fail(p.Key, "there is no parameter %q to set; give it a first value under params, or write job.%[1]s for a field of the job", name)
		} else if !a.Field && !slices.Contains(b.variables, name) {
			b.Fail(p.Key, "the parameter %s is a word, and only numbers can change as the model runs", name)
		}
		if isNumber(p.Value) {
			a.Value.Scale = b.evaluate(p.Value, name) // which, unlike a time, may be below 0
		} else {
			a.Value = b.distribution(p.Value, name)
		}
		list = append(list, a)
	}
	return list
}

func (b *Builder) controllers() []network.Controller {
	var list []network.Controller
	for _, p := range b.root.Get("controllers").Entries() {
		n := p.Value
		list = append(list, network.Controller{
			Name: p.Key.Text, Every: b.draw(n, "every"), First: b.number(n, "first"), Set: b.assignments(n.Get("set"), false),
		})
	}
	return list
}
