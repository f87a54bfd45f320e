package tune

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/replay"
)

// The tests take residuals for independent, and those of a queue are not. So a
// finding must be significant at a strict level, and be of a size that matters:
// a share of the mean response.
const (
	level   = 0.001
	matters = 0.01
)

// A diagnosis is Asztalos's three tests of the residuals of held-out jobs.
type diagnosis struct {
	stretch          *replay.Stretch
	served           bool // the scenario takes the jobs' service, which is otherwise an outcome
	jobs             []int
	held, untuned    []float64 // their residuals, and those with the scenario's own parameters
	fitted           []float64 // the residuals of the first half
	mean, fittedMean float64   // response

	rows   []result.Row
	checks []result.Check
	causes []string
}

// isDiagnosis reports whether a check is about the residuals, and not about their size.
func isDiagnosis(check result.Check) bool { return strings.HasSuffix(check.Metric, "_test") }

func (d *diagnosis) add(metric string, p float64, passes bool, format string, args ...any) {
	check := checkOn(metric, passes, format+" (p = %s)", append(args, replay.Figure(p))...)
	d.rows, d.checks = append(d.rows, testRow(metric, p)), append(d.checks, check)
	if !passes {
		d.causes = append(d.causes, check.Reason)
	}
}

func percent(share float64) string { return replay.Figure(100*share) + "%" }

func (d *diagnosis) run() {
	held, untuned, fitted := sizes(d.held, d.mean), sizes(d.untuned, d.mean), sizes(d.fitted, d.fittedMean)
	after, before, there := stat.Mean(held, nil), stat.Mean(untuned, nil), stat.Mean(fitted, nil)

	p := twoSided(signedRank(floats.SubTo(make([]float64, len(held)), held, untuned)))
	d.add("improvement_test", p, p >= level || after <= before+matters,
		"tuning took the error of held-out jobs from %s to %s, by Wilcoxon's signed ranks", percent(before), percent(after))

	p = twoSided(rankSum(held, fitted))
	d.add("transfer_test", p, p >= level || after <= there+matters,
		"the error is %s for held-out jobs and %s for those fitted, by Mann and Whitney's ranks", percent(after), percent(there))

	switch name, p, effect := d.regress(); {
	case name == "":
	case p < level && effect > matters*d.mean:
		d.add("balance_test", p, false, "the residuals depend on the jobs' %s, which the scenario does not weigh rightly", name)
	default:
		d.add("balance_test", p, true, "no column of the log explains a part of the residuals that matters")
	}
}

func twoSided(z float64) float64 {
	if math.IsNaN(z) {
		return 1
	}
	return 2 * distuv.UnitNormal.Survival(math.Abs(z))
}

// ranks returns each value's, from 1, with ties sharing theirs.
func ranks(values []float64) []float64 {
	order, ranks := make([]int, len(values)), make([]float64, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	var last int
	for first := 0; first < len(order); first = last {
		for last = first + 1; last < len(order) && values[order[last]] == values[order[first]]; {
			last++
		}
		for _, i := range order[first:last] {
			ranks[i] = float64(first+1+last) / 2
		}
	}
	return ranks
}

// signedRank returns Wilcoxon's statistic of paired differences, in standard deviations.
func signedRank(differences []float64) float64 {
	differences = slices.DeleteFunc(slices.Clone(differences), func(x float64) bool { return x == 0 })
	var sum, variance float64
	for i, rank := range ranks(sizes(differences, 1)) {
		sum, variance = sum+math.Copysign(rank, differences[i]), variance+rank*rank
	}
	return sum / math.Sqrt(variance)
}

// rankSum returns Mann and Whitney's statistic of a against b, in standard deviations.
func rankSum(a, b []float64) float64 {
	all := ranks(slices.Concat(a, b))
	mean, variance := stat.MeanVariance(all, nil)
	n, m := float64(len(a)), float64(len(b))
	return (floats.Sum(all[:len(a)]) - n*mean) / math.Sqrt(n*m/(n+m)*variance)
}

// traits returns each numeric column that all held-out jobs have and that varies, standardised.
func (d *diagnosis) traits() (names []string, columns [][]float64) {
	const maxTraits = 30
	for f, name := range append([]string{"service"}, d.stretch.Fields...) {
		column := make([]float64, len(d.jobs))
		for k, i := range d.jobs {
			if column[k] = d.stretch.Jobs[i].Service; f > 0 {
				column[k] = d.stretch.Jobs[i].Fields[f-1]
			}
		}
		// A time that was recorded of a job is no trait of it.
		if mean, deviation := stat.MeanStdDev(column, nil); deviation > 0 && (f > 0 || d.served) && !strings.HasPrefix(name, "recorded_") && len(names) < maxTraits {
			floats.AddConst(-mean, column)
			floats.Scale(1/deviation, column)
			names, columns = append(names, name), append(columns, column)
		}
	}
	return names, columns
}

// regress fits the residuals to the jobs' traits by least squares. It returns the
// trait that goes most with them, the p-value of the fit, and its typical size.
func (d *diagnosis) regress() (name string, p, effect float64) {
	names, columns := d.traits()
	k, n := len(names), len(d.held)
	if k == 0 || n < k+10 {
		return "", 0, 0
	}
	traits := mat.NewDense(k, n, slices.Concat(columns...))
	var products mat.Dense
	products.Mul(traits, traits.T())
	for i := range k {
		products.Set(i, i, products.At(i, i)*(1+1e-9)) // two columns may say the same
	}
	_ = products.Inverse(&products)
	var pulls, coefficients mat.VecDense
	pulls.MulVec(traits, mat.NewVecDense(n, d.held))
	coefficients.MulVec(&products, &pulls)
	explained := max(0, mat.Dot(&coefficients, &pulls))
	unexplained := max(stat.Variance(d.held, nil)*float64(n-1)-explained, 1e-300)
	// Traits that go together share their effect, so all are tested at once.
	test := distuv.F{D1: float64(k), D2: float64(n - k - 1)}
	p = test.Survival(min(explained/test.D1/(unexplained/test.D2), 1e12))
	return names[floats.MaxIdx(sizes(pulls.RawVector().Data, 1))], p, math.Sqrt(explained / float64(n))
}
