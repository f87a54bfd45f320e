package network

import "math"

// A domain is the set of values that a quantity may take.
type domain struct {
	text     string
	min, max float64
	whole    bool
}

const tiny = math.SmallestNonzeroFloat64

var (
	inf = math.Inf(1)

	anyNumber        = domain{text: "a number", min: -inf, max: inf}
	nonNegative      = domain{text: "a finite number, 0 or more", max: math.MaxFloat64}
	nonNegativeOrInf = domain{text: "0 or more", max: inf}
	positive         = domain{text: "a finite number above 0", min: tiny, max: math.MaxFloat64}
	positiveOrInf    = domain{text: "above 0", min: tiny, max: inf}
	wholeOrInf       = domain{text: "a whole number, 0 or more, or inf", max: inf, whole: true}
	countOrInf       = domain{text: "a whole number, 1 or more, or inf", min: 1, max: inf, whole: true}
)

func (d *domain) has(x float64) bool {
	return x >= d.min && x <= d.max && (!d.whole || x == math.Floor(x))
}

// unlimited stands for +Inf in a count.
const unlimited = math.MaxInt32

func count(x float64) int { return int(min(x, unlimited)) }
