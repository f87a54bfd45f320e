package result

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
)

// A Number is a figure that may be infinite or undefined. The zero Number is
// undefined.
type Number struct {
	value   float64
	defined bool
}

// Of returns x as a Number, which is undefined if x is NaN.
func Of(x float64) Number {
	if math.IsNaN(x) {
		return Number{}
	}
	if x == 0 {
		x = 0 // and not -0
	}
	return Number{x, true}
}

// Defined reports whether n has a value.
func (n Number) Defined() bool { return n.defined }

// Float returns the value, or NaN if n is undefined.
func (n Number) Float() float64 {
	if !n.defined {
		return math.NaN()
	}
	return n.value
}

// String returns the shortest text that reads back as n: "inf" or "-inf" if it
// is infinite, and "" if it is undefined.
func (n Number) String() string {
	switch size := math.Abs(n.value); {
	case !n.defined:
		return ""
	case math.IsInf(n.value, 1):
		return "inf"
	case math.IsInf(n.value, -1):
		return "-inf"
	case size == 0 || size >= 1e-6 && size < 1e21:
		return strconv.FormatFloat(n.value, 'f', -1, 64)
	}
	return strconv.FormatFloat(n.value, 'e', -1, 64)
}

// MarshalJSON writes a number, "inf", "-inf" or null.
func (n Number) MarshalJSON() ([]byte, error) {
	switch {
	case !n.defined:
		return []byte("null"), nil
	case math.IsInf(n.value, 0):
		return json.Marshal(n.String())
	}
	return []byte(n.String()), nil
}

// UnmarshalJSON reads what MarshalJSON writes.
func (n *Number) UnmarshalJSON(data []byte) error {
	switch text := string(data); text {
	case "null":
		*n = Number{}
	case `"inf"`:
		*n = Of(math.Inf(1))
	case `"-inf"`:
		*n = Of(math.Inf(-1))
	default:
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return fmt.Errorf("%s is not a number", text)
		}
		*n = Of(x)
	}
	return nil
}

// Params holds the value of each parameter.
type Params map[string]Param

// A Param is a number or, if Word is not empty, a word such as a discipline.
type Param struct {
	Number float64
	Word   string
}

// String returns the word or the number.
func (p Param) String() string {
	if p.Word != "" {
		return p.Word
	}
	return Of(p.Number).String()
}

// MarshalJSON writes a string or a [Number].
func (p Param) MarshalJSON() ([]byte, error) {
	if p.Word != "" {
		return json.Marshal(p.Word)
	}
	return Of(p.Number).MarshalJSON()
}

// UnmarshalJSON reads what MarshalJSON writes.
func (p *Param) UnmarshalJSON(data []byte) error {
	var n Number
	if n.UnmarshalJSON(data) == nil {
		*p = Param{Number: n.Float()}
		return nil
	}
	*p = Param{}
	return json.Unmarshal(data, &p.Word)
}

// MarshalJSON writes the table with its empty lists as [] and not as null.
func (t Table) MarshalJSON() ([]byte, error) {
	type plain Table
	if t.Params == nil {
		t.Params = Params{}
	}
	t.Rows, t.Checks = orEmpty(t.Rows), orEmpty(t.Checks)
	t.Warnings, t.Notes = orEmpty(t.Warnings), orEmpty(t.Notes)
	return json.Marshal(plain(t))
}

func orEmpty[T Row | Check | string](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
