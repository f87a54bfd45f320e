package study_test

import (
	"math"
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

// contradicted reports whether validation fails one of the known values.
func contradicted(t *testing.T, s *scenarios.Scenario, jobs int64) bool {
	table, err := study.Validate(t.Context(), s, study.Options{Jobs: jobs})
	require.NoError(t, err)
	return slices.ContainsFunc(table.Checks, func(c result.Check) bool { return c.Method == "expect" && c.Verdict == result.Fail })
}

// No entry may pass for want of checks.
func TestEveryEntryFailsWithItsMainParameterTenPercentOff(t *testing.T) {
	entries, err := scenarios.List()
	require.NoError(t, err)
	for _, e := range entries {
		t.Run(e.Name, func(t *testing.T) {
			t.Parallel()
			s := raised(t, e.Name)
			// What fails without its side cases, or in a short run, fails all the
			// more in full. Trying those first saves most of the time.
			main := *s
			main.Expect = slices.DeleteFunc(slices.Clone(s.Expect), func(e scenarios.Expect) bool { return len(e.Set) > 0 })
			if s.Run.Jobs >= 2000 && contradicted(t, &main, s.Run.Jobs/10) || contradicted(t, &main, 0) {
				return
			}
			require.True(t, contradicted(t, s, 0), "it passes with %v", s.Changed())
		})
	}
}
