package dist

import (
	"cmp"
	"fmt"
	"math"
)

// Probabilities may miss their sum by this much, so that thirds can be written
// out. They are scaled to add up to 1.
const sumTolerance = 1e-6

func positive(name string, x float64) error {
	if !(x > 0) || math.IsInf(x, 1) {
		return fmt.Errorf("%s must be a finite number above 0, not %v", name, x)
	}
	return nil
}

func nonNegative(name string, x float64) error {
	if !(x >= 0) || math.IsInf(x, 1) {
		return fmt.Errorf("%s must be a finite number, 0 or more, not %v", name, x)
	}
	return nil
}

func probability(name string, p float64) error {
	if !(p >= 0 && p <= 1) {
		return fmt.Errorf("%s must be between 0 and 1, not %v", name, p)
	}
	return nil
}

// each applies check to all of a list.
func each(name string, list []float64, check func(string, float64) error) error {
	for _, x := range list {
		if check(name, x) != nil {
			return check("each of "+name, x)
		}
	}
	return nil
}

// probabilities checks the chances of all the outcomes of one choice.
func probabilities(name string, list []float64) error {
	if err := each(name, list, probability); err != nil {
		return err
	}
	if total := sum(list); math.Abs(total-1) > sumTolerance {
		return fmt.Errorf("%s must add up to 1, not %.10g", name, total)
	}
	return nil
}

// twoMoments checks the parameters of a family that is given by them. Beyond
// the limits on scv its formulas lose their digits.
func twoMoments(mean, scv float64) error {
	const least, most = 1e-12, 1e12
	switch err := cmp.Or(positive("mean", mean), nonNegative("scv", scv)); {
	case err != nil:
		return err
	case scv < least:
		return fmt.Errorf("scv must be at least %g, not %v; for no variation use a constant", least, scv)
	case scv > most:
		return fmt.Errorf("scv must be at most %g, not %v", most, scv)
	}
	return nil
}

func sum(list []float64) float64 {
	total := 0.0
	for _, x := range list {
		total += x
	}
	return total
}
