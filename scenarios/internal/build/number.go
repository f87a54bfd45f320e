package build

import (
	"math"
	"strings"

	"github.com/lindley-sim/lindley/internal/formula"
	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/sim/network"
)

// maxWhole is where a float64 stops holding every whole number.
const maxWhole = 1 << 53

// Constant returns the number under key in n, or fallback if there is none. It
// may read parameters only.
func (b *Builder) Constant(n *tree.Node, key string, fallback float64) float64 {
	if value := n.Get(key); value != nil {
		return b.constant(value, key)
	}
	return fallback
}

// Whole is [Builder.Constant] for a whole number that is least or more.
func (b *Builder) Whole(n *tree.Node, key string, fallback, least int64) int64 {
	value := n.Get(key)
	if value == nil {
		return fallback
	}
	x := b.constant(value, key)
	// A product such as 0.1 * 30 is whole but for rounding.
	whole := math.Round(x)
	if !(whole >= float64(least) && whole <= maxWhole && math.Abs(x-whole) <= 1e-12*whole) {
		b.Fail(value, "%s must be a whole number, %d or more, not %v", key, least, x)
		return least
	}
	return int64(whole)
}

// Value returns the number that text, found at n, stands for.
func (b *Builder) Value(n *tree.Node, what, text string) float64 {
	return b.constant(&tree.Node{Kind: tree.Scalar, Line: n.Line, Text: text}, what)
}

func (b *Builder) constant(n *tree.Node, what string) float64 {
	number := b.evaluate(n, what)
	if f := number.Formula(); f != nil {
		b.Fail(n, "%s cannot change as the model runs, but %q does; use numbers and parameters only", what, f.Text)
		return 0
	}
	return number.Or(0)
}

// number returns the number under key in n, which may read the job and the state.
func (b *Builder) number(n *tree.Node, key string) network.Number { return b.evaluate(n.Get(key), key) }

func (b *Builder) evaluate(n *tree.Node, what string) network.Number {
	if n == nil || b.Err != nil {
		return network.Number{}
	}
	if n.Kind == tree.Mapping {
		return b.table(n)
	}
	text := b.Spelling(n)
	b.checkDimension(n, what, text)
	if x, ok := b.constants[text]; ok {
		return network.Const(x)
	}
	f, err := formula.Compile(text, b.liveScope())
	if err == nil {
		if expanded := b.expandGroups(n, f); expanded != f.Text {
			f, err = formula.Compile(expanded, b.liveScope())
		}
	}
	if err != nil {
		for _, name := range b.unknowns(n) {
			if word := b.Params[name].Word; word != "" {
				b.Fail(n, "%s needs a number, but the parameter %s is the word %q", what, name, word)
			}
		}
		b.Fail(n, "%s: %v", what, err)
		return network.Number{}
	}
	if x, ok := f.Constant(); ok {
		return network.Const(x)
	}
	if name := f.Inputs[0].Name; text == "job."+name {
		return network.Field(name)
	}
	inputs := make([]network.Input, len(f.Inputs))
	for i, in := range f.Inputs {
		inputs[i] = network.Input{Kind: network.InputKind(in.Kind), Name: in.Name}
	}
	return network.Computed(network.Formula{Text: text, Inputs: inputs, Eval: f.Eval, Bounds: f.Bounds})
}

// checkDimension refuses a plain time where a rate is due, and the reverse. Either
// would be taken for its number, which is the reciprocal of what was meant.
func (b *Builder) checkDimension(n *tree.Node, what, text string) {
	number, unit := units.Split(text)
	name, per := strings.CutPrefix(unit, "/")
	if _, timed := units.Lookup(strings.TrimSpace(name)); !timed || !isDigits(strings.Replace(number, ".", "", 1)) {
		return
	}
	switch what {
	case "rate", "rates", "bandwidth", "transfer_rate":
		if !per {
			b.Fail(n, "%s cannot be %s, which is a time; write 1/%[2]s for one in that time, or %s/%s", what, text, number, name)
		}
	case "mean", "means", "service", "delay", "think", "every", "first", "stay", "patience", "urgency", "deadline", "quantum", "duration", "warmup":
		if per {
			b.Fail(n, "%s cannot be %s, which is a rate; write 1/(%[2]s) for the time of one", what, text)
		}
	}
}

// stateFunctions lists the inputs that name a station or a pool.
func stateFunctions() []string {
	return []string{string(network.JobsInput), string(network.QueueInput), string(network.BusyInput), string(network.UtilizationInput)}
}

func (b *Builder) liveScope() formula.Scope {
	return formula.Scope{Constants: b.constants, TimeUnit: b.Unit, Variables: b.variables, Job: true, Time: true, Functions: stateFunctions()}
}

// unknowns lists the names in an expression that are not part of the language.
func (b *Builder) unknowns(n *tree.Node) []string {
	scope := b.liveScope()
	scope.Constants, scope.AnyVariable = nil, true
	f, err := formula.Compile(n.String(), scope)
	if err != nil {
		return nil
	}
	var found []string
	for _, in := range f.Inputs {
		if in.Kind == formula.Variable {
			found = append(found, in.Name)
		}
	}
	return found
}

// Spelling returns the text at n, with the other ways to write a number made plain:
// YAML's .inf, H:MM:SS, a decimal comma, a percentage, and a number of bytes.
func (b *Builder) Spelling(n *tree.Node) string {
	text := n.String()
	switch strings.ToLower(text) {
	case ".inf", "+.inf", "inf", "infinity", "∞":
		if _, taken := b.constants[text]; !taken {
			return "inf"
		}
	}
	if parts := strings.Split(text, ":"); len(parts) == 3 && isDigits(parts[0]) && isDigits(parts[1]) && isDigits(strings.Replace(parts[2], ".", "", 1)) {
		return parts[0] + "h" + parts[1] + "min" + parts[2] + "s"
	}
	number, unit := units.Split(text)
	whole, fraction, comma := strings.Cut(strings.TrimPrefix(number, "-"), ",")
	if comma && isDigits(whole) && isDigits(strings.ReplaceAll(fraction, ",", "")) {
		if whole[0] != '0' && len(whole) <= 3 && len(fraction) == 3 || !isDigits(fraction) {
			b.Fail(n, "the comma in %q may mark thousands or decimals; leave it out, or write a point", text)
		}
		text = strings.Replace(text, ",", ".", 1)
		number = strings.Replace(number, ",", ".", 1)
	}
	if !isDigits(strings.Replace(number, ".", "", 1)) {
		return text
	}
	if unit == "%" {
		return number + "e-2"
	}
	if name, _, _ := strings.Cut(unit, "/"); bytesIn(name) != "" {
		return number + " * " + bytesIn(name) + unit[len(name):]
	}
	return text
}

// bytesIn returns the size of a unit such as MB or KiB, or "" if there is no such unit.
func bytesIn(unit string) string {
	switch unit {
	case "B":
		return "1"
	case "kB", "KB":
		return "1000"
	case "MB":
		return "1000000"
	case "GB":
		return "1000000000"
	case "TB":
		return "1000000000000"
	case "KiB":
		return "1024"
	case "MiB":
		return "1048576"
	case "GiB":
		return "1073741824"
	case "TiB":
		return "1099511627776"
	}
	return ""
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
