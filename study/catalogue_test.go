package study_test

import (
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// raised returns a catalogue entry with its main parameter, the first that is a
// number, 10% higher. A count is rounded up.
func raised(t *testing.T, name string) *scenarios.Scenario {
	s, err := scenarios.Load(name, nil)
	require.NoError(t, err)
	var file struct{ Params yaml.MapSlice }
	require.NoError(t, yaml.Unmarshal([]byte(s.Text()), &file))
	for _, item := range file.Params {
		main := item.Key.(string)
		if p := s.Params[main]; p.Word == "" {
			for _, x := range []float64{1.1 * p.Number, math.Ceil(1.1*p.Number - 1e-9)} {
				if changed, err := s.With(map[string]string{main: strconv.FormatFloat(x, 'g', 12, 64)}); err == nil {
					require.NotEqual(t, s.Params, changed.Params)
					return changed
				}
			}
			t.Fatalf("%s cannot be raised", main)
		}
	}
	t.Fatal("no parameter is a number")
	return nil
}

func contradictsAKnownValue(table *result.Table) bool {
	return slices.ContainsFunc(table.Checks, func(c result.Check) bool { return c.Method == "expect" && c.Verdict == result.Fail })
}

// No entry may pass for want of checks. To save time this leaves out the side
// cases, which only makes a failure harder to get, and stops at the first run
// length that gives one.
func TestEveryEntryFailsWithItsMainParameterTenPercentOff(t *testing.T) {
	entries, err := scenarios.List()
	require.NoError(t, err)
	for _, e := range entries {
		t.Run(e.Name, func(t *testing.T) {
			t.Parallel()
			s := raised(t, e.Name)
			lengths := []int64{0}
			if os.Getenv("LINDLEY_LONG") == "" {
				s.Expect = slices.DeleteFunc(s.Expect, func(e scenarios.Expect) bool { return len(e.Set) > 0 })
				if s.Run.Jobs >= 2000 {
					lengths = []int64{s.Run.Jobs / 10, 0}
				}
			}
			for _, jobs := range lengths {
				table, err := study.Validate(t.Context(), s, study.Options{Jobs: jobs})
				require.NoError(t, err)
				if contradictsAKnownValue(table) {
					return
				}
			}
			t.Fatalf("it passes with %v", s.Changed())
		})
	}
}
