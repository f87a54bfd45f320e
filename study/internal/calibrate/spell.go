package calibrate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/sim/result"
)

// lineWidth is where comments and long lists are broken.
const lineWidth = 100

// Number writes x for a scenario, to six significant digits.
func Number(x float64) string { return rounded(x, 6) }

func rounded(x float64, digits int) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return result.Of(x).String()
}

// Comment writes text as comment lines of a scenario.
func Comment(text string) string {
	var b strings.Builder
	line, margin := "#", "#"
	if strings.HasPrefix(text, "- ") {
		margin = "#  "
	}
	for _, word := range strings.Fields(safetext.Line(text)) {
		if len(line)+1+len(word) > lineWidth && len(line) > len(margin) {
			b.WriteString(line + "\n")
			line = margin
		}
		line += " " + word
	}
	return b.String() + line + "\n"
}

// distributionText writes d as a scenario has it, on one line.
func distributionText(d dist.Distribution) string { return spell(d, Number) }

// spell writes d with each of its times as the given function writes it.
func spell(d dist.Distribution, time func(float64) string) string {
	twoMoments := func(name string, mean, scv float64) string {
		return fmt.Sprintf("{dist: %s, mean: %s, scv: %s}", name, time(mean), Number(scv))
	}
	switch d := d.(type) {
	case dist.Constant:
		return time(d.Value)
	case dist.Exponential:
		return fmt.Sprintf("{dist: exp, mean: %s}", time(d.Mean))
	case dist.Uniform:
		return fmt.Sprintf("{dist: uniform, min: %s, max: %s}", time(d.Min), time(d.Max))
	case dist.Erlang:
		return fmt.Sprintf("{dist: erlang, k: %v, mean: %s}", d.K, time(d.Mean))
	case dist.Geometric:
		return fmt.Sprintf("{dist: geometric, mean: %s}", time(d.Mean))
	case dist.LogNormal:
		return twoMoments("lognormal", d.Mean, d.SCV)
	case dist.Weibull:
		return twoMoments("weibull", d.Mean, d.SCV)
	case dist.Pareto:
		return fmt.Sprintf("{dist: pareto, shape: %s, min: %s}", Number(d.Shape), time(d.Min))
	case dist.HyperExp:
		return fmt.Sprintf("{dist: hyperexp, probs: [%s], means: %s}", strings.Join(shares(d.Probs), ", "), list(d.Means, time))
	case dist.Coxian:
		return fmt.Sprintf("{dist: coxian, means: %s, continue: %s}", list(d.Means, time), list(d.Continue, Number))
	case dist.Mixture:
		parts := make([]string, len(d.Parts))
		for i, part := range d.Parts {
			parts[i] = spell(part, time)
		}
		return fmt.Sprintf("{dist: mixture, probs: [%s], parts: [%s]}", strings.Join(shares(d.Probs), ", "), strings.Join(parts, ", "))
	case *dist.Empirical:
		values, probs := d.Points()
		if len(values) == 1 {
			return time(values[0])
		}
		return fmt.Sprintf("{dist: empirical, values: %s, weights: %s}", list(values, time),
			list(probs, func(p float64) string { return rounded(p, 3) }))
	}
	return twoMoments("gamma", dist.Mean(d), dist.SCV(d))
}

func list(values []float64, write func(float64) string) string {
	texts := make([]string, len(values))
	for i, x := range values {
		texts[i] = write(x)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

// shares writes probabilities so that they still add up to 1.
func shares(probs []float64) []string {
	texts, greatest, rest := make([]string, len(probs)), slices.Index(probs, slices.Max(probs)), 1.0
	for i, p := range probs {
		if texts[i] = Number(p); i != greatest {
			written, _ := strconv.ParseFloat(texts[i], 64)
			rest -= written
		}
	}
	texts[greatest] = strconv.FormatFloat(rest, 'g', 13, 64)
	return texts
}

// fold breaks each long line of a scenario after a comma, and indents the rest of it.
func fold(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		indent := strings.Repeat(" ", len(line)-len(strings.TrimLeft(line, " -"))+4)
		for len(line) > lineWidth && !strings.ContainsAny(line, `#"`) {
			cut := strings.LastIndex(line[:lineWidth], ", ")
			if whole := max(strings.LastIndex(line[:lineWidth], "], "), strings.LastIndex(line[:lineWidth], "}, ")); whole > len(indent) {
				cut = whole + 1
			}
			if cut <= len(indent) {
				break
			}
			b.WriteString(line[:cut+1] + "\n")
			line = indent + line[cut+2:]
		}
		b.WriteString(line)
	}
	return b.String()
}
