package cli

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/internal/units"
)

// A value is a flag that checks its text as it is read.
type value struct {
	kind string // stands for the text in the help
	text string
	set  func(text string) error
}

func (v *value) Type() string   { return v.kind }
func (v *value) String() string { return v.text }

func (v *value) Set(text string) error {
	v.text = text
	return v.set(strings.TrimSpace(text))
}

// countValue takes a whole number from 1 to most, also as 1e6 or 1_000_000.
func countValue[T int | int64](to *T, most T) *value {
	return &value{kind: "N", set: func(text string) error {
		x, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
		if err != nil || x != math.Trunc(x) || x < 1 || x > float64(most) {
			return fmt.Errorf("give a whole number from 1 to %d", most)
		}
		*to = T(x)
		return nil
	}}
}

// factorValue takes a finite number above 0.
func factorValue(to *float64) *value {
	return &value{kind: "X", set: func(text string) (err error) {
		if *to, err = strconv.ParseFloat(text, 64); err != nil || !(*to > 0) || math.IsInf(*to, 0) {
			return errors.New("give a number above 0, such as 1.5")
		}
		return nil
	}}
}

// shareValue takes a number between 0 and 1, or a percentage.
func shareValue(to *float64) *value {
	return &value{kind: "SHARE", set: func(text string) (err error) {
		number, percent := strings.CutSuffix(text, "%")
		if *to, err = strconv.ParseFloat(number, 64); percent {
			*to /= 100
		}
		if err != nil || !(*to > 0 && *to < 1) {
			return errors.New("give a share between 0 and 1, such as 0.005 or 0.5%")
		}
		return nil
	}}
}

// timeValue takes a time of 0 or more. It keeps the text, since the unit of a
// bare number is known only later.
func timeValue(to *string) *value {
	return &value{kind: "TIME", set: func(text string) error {
		x, err := units.Unit{}.Duration(text)
		if err == nil && (x < 0 || math.IsInf(x, 0)) {
			err = errors.New("give a time of 0 or more")
		}
		*to = text
		return err
	}}
}

// inUnit returns the time that a timeValue took, or 0 if it took none.
func inUnit(text, unit string) float64 {
	u, _ := units.Lookup(unit)
	x, _ := u.Duration(text)
	return x
}

// pairsValue takes NAME=VALUE, any number of times.
func pairsValue(to *map[string]string, kind string) *value {
	return &value{kind: kind, set: func(text string) error {
		name, given, found := strings.Cut(text, "=")
		name = strings.TrimSpace(name)
		if !found || name == "" {
			return fmt.Errorf("write it as %s", kind)
		}
		if *to == nil {
			*to = map[string]string{}
		}
		(*to)[name] = strings.TrimSpace(given)
		return nil
	}}
}

// settingsValue takes NAME=VALUE any number of times, also with commas between them.
func settingsValue(to *map[string]string) *value {
	pairs := pairsValue(to, "NAME=VALUE")
	next := regexp.MustCompile(`,\s*[\pL_][\pL\w]*\s*=([^=]|$)`) // any other comma is part of a value
	return &value{kind: pairs.kind, set: func(text string) error {
		for at := next.FindStringIndex(text); at != nil; at = next.FindStringIndex(text) {
			if err := pairs.Set(text[:at[0]]); err != nil {
				return err
			}
			text = text[at[0]+1:]
		}
		return pairs.Set(text)
	}}
}

// fileValue takes a path. An empty one is refused, since it is what a shell makes of an unset variable.
func fileValue(to *string) *value {
	v := &value{kind: "FILE"}
	v.set = func(string) error {
		if *to = v.text; *to == "" {
			return errors.New("give the name of a file")
		}
		return nil
	}
	return v
}

// addChoice adds a flag that takes one of a few words, which the shell completes.
func addChoice(cmd *cobra.Command, flags *pflag.FlagSet, to *string, name, usage string, choices ...string) {
	flags.Var(&value{kind: "NAME", text: *to, set: func(text string) error {
		if *to = strings.ToLower(text); !slices.Contains(choices, *to) {
			return fmt.Errorf("there is no such choice; %s", suggest.Hint(text, choices))
		}
		return nil
	}}, name, usage)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}
