package build

import (
	"slices"
	"strings"
	"sync"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/sim/network"
)

var allRecipes = sync.OnceValue(recipes)

// draw returns the distribution under key in n.
func (b *Builder) draw(n *tree.Node, key string) network.Draw { return b.distribution(n.Get(key), key) }

func (b *Builder) distribution(n *tree.Node, what string) network.Draw {
	if n == nil || b.Err != nil {
		return network.Draw{}
	}
	if isNumber(n) {
		x := b.evaluate(n, what)
		if x.Formula() != nil {
			return network.Draw{Scale: x}
		}
		if text := n.String(); strings.HasPrefix(text, "exp(") && strings.IndexByte(text, ')') == len(text)-1 {
			b.Fail(n, "%s is the constant e to that power; write {dist: exp, mean: %s} for an exponential distribution, or else 1*%[1]s", text, text[4:len(text)-1])
		}
		if value := x.Or(0); (dist.Constant{Value: value}).Check() != nil {
			b.Fail(n, "%s must be a finite number, 0 or more, not %v", what, value)
		}
		return network.Draw{Dist: dist.Constant{Value: x.Or(0)}}
	}
	if b.Keyword(n.Get("dist")) == "mixture" {
		return b.mixture(n, what)
	}
	r, keys := b.recipe(n)
	var numbers []network.Number
	ends := make([]int, len(keys))
	for i, key := range keys {
		rows := n.Get(key).Elements()
		for _, row := range rows {
			if row.Kind == tree.List && len(row.Items) != len(rows) {
				b.Fail(row, "%s has %d rows, so each needs %[2]d numbers", key, len(rows))
			}
			for _, item := range row.Elements() {
				numbers = append(numbers, b.evaluate(item, key))
			}
		}
		ends[i] = len(numbers)
	}
	if b.Err != nil {
		return network.Draw{}
	}
	d, err := r.draw(numbers, ends)
	if err != nil {
		b.Fail(n, "%s: %s: %v", what, r.family, err)
	}
	return d
}

func (b *Builder) mixture(n *tree.Node, what string) network.Draw {
	var m dist.Mixture
	for _, p := range n.Get("probs").Elements() {
		m.Probs = append(m.Probs, b.constant(p, "a probability of a mixture"))
	}
	for _, part := range n.Get("parts").Elements() {
		d := b.distribution(part, what).Fixed()
		if d == nil {
			b.Fail(part, "a part of a mixture cannot read the job or the state; use a choose step")
		}
		m.Parts = append(m.Parts, d)
	}
	if b.Err == nil {
		if err := m.Check(); err != nil {
			b.Fail(n, "%s: mixture: %v", what, err)
		}
	}
	return network.Draw{Dist: m}
}

// isNumber reports whether a distribution is written as a number or a table.
func isNumber(n *tree.Node) bool { return n.Kind == tree.Scalar || n.Get("table") != nil }

// recipe returns the way of stating a distribution that has just the keys of n.
func (b *Builder) recipe(n *tree.Node) (recipe, []string) {
	family := b.Keyword(n.Get("dist"))
	var ways []string
	for _, r := range allRecipes() {
		if r.family != family {
			continue
		}
		keys := strings.Fields(r.keys)
		if len(keys) == len(n.Pairs)-1 && !slices.ContainsFunc(keys, func(key string) bool { return n.Get(key) == nil }) {
			return r, keys
		}
		ways = append(ways, strings.Join(keys, " and "))
	}
	b.Fail(n, "%s takes %s", family, strings.Join(ways, ", or else "))
	return recipe{}, nil
}

// draw makes the distribution from the numbers under all keys, of which those of
// the ith end at ends[i].
func (r recipe) draw(numbers []network.Number, ends []int) (network.Draw, error) {
	family := func(values []float64) (dist.Distribution, error) {
		a, start := make(args, len(ends)), 0
		for i, end := range ends {
			a[i], start = values[start:end:end], end
		}
		return r.make(a)
	}
	values, varying := make([]float64, len(numbers)), 0
	for i, x := range numbers {
		if values[i] = x.Or(0); x.Formula() != nil {
			varying++
		}
	}
	// A mean only stretches these families, so one distribution serves for all
	// its values, 0 among them.
	stretches := strings.HasPrefix(r.keys, "mean") && !strings.HasPrefix(r.keys, "means") && r.family != "geometric"
	var d network.Draw
	switch {
	case stretches && varying == 0 && values[0] == 0:
		return network.Draw{Dist: dist.Constant{}}, nil
	case stretches && varying == 1 && numbers[0].Formula() != nil:
		d.Scale, values[0] = numbers[0], 1
	case r.keys == "rate" && varying == 1:
		d.Scale, values[0] = reciprocal(*numbers[0].Formula()), 1
	case varying > 0:
		return network.Draw{Family: family, Params: numbers}, nil
	}
	var err error
	if d.Dist, err = family(values); err != nil {
		return network.Draw{}, err
	}
	return d, d.Dist.Check()
}

func reciprocal(f network.Formula) network.Number {
	return network.Computed(network.Formula{
		Text: "1/(" + f.Text + ")", Inputs: f.Inputs,
		Eval: func(inputs []float64) float64 { return 1 / f.Eval(inputs) },
	})
}
