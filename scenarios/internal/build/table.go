package build

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/sim/network"
)

// table returns the number that a table gives for the time, or for what it is
// of. It is another way to write the function piecewise.
func (b *Builder) table(n *tree.Node) network.Number {
	of := cmp.Or(n.Get("of").String(), "time")
	b.evaluate(n.Get("of"), "of")
	args := []string{of}
	period, last := b.Constant(n, "period", math.Inf(1)), math.Inf(-1)
	if !math.IsInf(period, 1) {
		args[0] = "(" + of + ") % " + literal(period)
	}
	for i, p := range n.Get("table").Entries() {
		point := b.constant(p.Key, "a point of the table")
		switch {
		case !(point > last) || math.IsInf(point, 0):
			b.Fail(p.Key, "the points of a table must be finite and rise, and %s does not; put them in order", p.Key)
		case i == 0 && point != 0 && (n.Get("of") == nil || n.Get("period") != nil):
			b.Fail(p.Key, "the table must start at 0; add the value that holds from there")
		case i > 0:
			args = append(args, literal(point))
		}
		value := b.evaluate(p.Value, "a value of the table")
		if last = point; value.Formula() == nil {
			args = append(args, literal(value.Or(0)))
		} else {
			args = append(args, p.Value.String())
		}
	}
	if len(args) == 1 {
		b.Fail(n, "the table is empty; give a value for each point, such as {0: 1, 8h: 5}")
	}
	if !(period > last && period > 0) {
		b.Fail(n, "the period must be above 0 and beyond the last point of the table")
	}
	text := "piecewise(" + strings.Join(args, ", ") + ")"
	if len(args) == 2 {
		text = args[1]
	}
	return b.evaluate(&tree.Node{Kind: tree.Scalar, Line: n.Line, Text: text}, "the table")
}

// literal writes x as an expression does.
func literal(x float64) string { return strings.ToLower(strconv.FormatFloat(x, 'g', -1, 64)) }
