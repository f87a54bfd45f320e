package digest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
)

// gravity orders the verdicts from none to the worst.
func gravity(v result.Verdict) int {
	return slices.Index([]result.Verdict{"", result.Pass, result.Inconclusive, result.Differs, result.Fail}, v)
}

func worse(a, b result.Verdict) result.Verdict {
	if gravity(b) > gravity(a) {
		return b
	}
	return a
}

// A tally counts checks by verdict.
type tally map[result.Verdict]int

func (t tally) add(checks []result.Check) tally {
	for _, check := range checks {
		t[check.Verdict]++
	}
	return t
}

// Outcome counts the verdicts, as in "12 checks: 9 pass, 3 differ, none fails".
func Outcome(checks []result.Check) Cell { return tally{}.add(checks).cell() }

func (t tally) cell() Cell {
	var (
		parts []string
		total int
		worst result.Verdict
	)
	for _, word := range []struct {
		verdict      result.Verdict
		one, several string
	}{
		{result.Fail, "fails", "fail"},
		{result.Pass, "passes", "pass"},
		{result.Differs, "differs", "differ"},
		{result.Inconclusive, "is inconclusive", "are inconclusive"},
	} {
		if n := t[word.verdict]; n > 0 {
			parts, total, worst = append(parts, Count(n, word.one, word.several)), total+n, worse(worst, word.verdict)
		}
	}
	switch {
	case total == 0:
		return Cell{}
	case total == 1:
		parts = []string{"it" + strings.TrimPrefix(parts[0], "1")}
	case worst == result.Pass:
		parts = []string{"all pass"}
	case worst != result.Fail:
		parts = append(parts, "none fails")
	}
	return Cell{Count(total, "check", "checks") + ": " + strings.Join(parts, ", "), worst}
}

// A Finding says why a check did not pass.
type Finding struct {
	Verdict result.Verdict
	Subject string
	Reason  string
}

// Findings returns the checks that did not pass, worst first.
func Findings(checks []result.Check) []Finding {
	checks = slices.DeleteFunc(slices.Clone(checks), func(c result.Check) bool { return c.Verdict == result.Pass })
	slices.SortStableFunc(checks, func(a, b result.Check) int {
		return cmp.Or(gravity(b.Verdict)-gravity(a.Verdict), checked(a).depth()-checked(b).depth())
	})
	// Methods that give one value share a finding, and a lone station or class
	// repeats, word for word, what is said of the whole.
	gistOf := func(c result.Check) [3]string { return [3]string{c.Metric, c.Reason, Point(c.Params)} }
	methods := map[[3]string][]string{}
	checks = slices.DeleteFunc(checks, func(c result.Check) bool {
		gist := gistOf(c)
		earlier := methods[gist]
		if !slices.Contains(earlier, c.Method) {
			methods[gist] = append(earlier, c.Method)
		}
		return earlier != nil
	})
	var list []Finding
	causes := map[string]bool{}
	for _, c := range checks {
		list = append(list, Finding{c.Verdict, checked(c).String() + " (" + strings.Join(methods[gistOf(c)], ", ") + ")", abridge(c.Reason, causes)})
	}
	return list
}

// abridge gives each long cause once. A reason is a figure and then its causes, between semicolons.
func abridge(reason string, said map[string]bool) string {
	const long = 40
	clauses := strings.Split(reason, "; ")
	kept := slices.DeleteFunc(slices.Clone(clauses[1:]), func(clause string) bool {
		again := said[clause]
		said[clause] = len(clause) > long
		return again
	})
	if len(kept) < len(clauses)-1 {
		kept = append(kept, "see above")
	}
	return strings.Join(append(clauses[:1], kept...), "; ")
}
