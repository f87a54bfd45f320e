// Package result holds the one long table that every analysis yields, as plain
// data.
package result

// Names that stand for a total, and so cannot name a class or a resource.
const (
	All    = "all"    // every class together
	System = "system" // a job's whole path, from arrival to its last step
)

// A Kind says what standing a value has.
type Kind string

// The kinds of value.
const (
	Estimate      Kind = "estimate" // simulated or replayed
	Measured      Kind = "measured" // recorded by the real system
	Exact         Kind = "exact"
	LowerBound    Kind = "lower_bound"
	UpperBound    Kind = "upper_bound"
	Approximation Kind = "approximation"
	Difference    Kind = "difference" // between two variants
)

// A Verdict is the outcome of a [Check].
type Verdict string

// The verdicts.
const (
	Pass         Verdict = "pass"
	Fail         Verdict = "fail"         // an exact value, a valid bound or an expected value is contradicted
	Inconclusive Verdict = "inconclusive" // too little data to tell
	Differs      Verdict = "differs"      // an approximation is off, or a trace breaks a formula's assumptions
)

// A Table is the outcome of an analysis. The rows of the main answer come first.
type Table struct {
	Scenario string   `json:"scenario"`
	Version  string   `json:"version"`
	Seed     uint64   `json:"seed"`
	TimeUnit string   `json:"time_unit"`
	Params   Params   `json:"params"`
	Rows     []Row    `json:"rows"`
	Checks   []Check  `json:"checks"`
	Warnings []string `json:"warnings"`
	// Notes say how the answer came about: what was read, assumed or left out.
	Notes []string `json:"notes"`
}

// A Row is one figure. No two rows of a table differ in value and interval alone.
type Row struct {
	Class    string `json:"class"`
	Resource string `json:"resource"`
	Metric   string `json:"metric"`
	Value    Number `json:"value"`
	Low      Number `json:"ci_low"` // the 95% interval; undefined where nothing is random
	High     Number `json:"ci_high"`
	Method   string `json:"method"`
	Kind     Kind   `json:"kind"`
	At       Number `json:"at"`   // the argument, in a row of a distribution
	From     Number `json:"from"` // the window, in a row for a slice of the time analysed
	Until    Number `json:"until"`
	Params   Params `json:"params,omitempty"` // the point, in a sweep
}

// A Check is the verdict on the rows with its class, resource, metric, method
// and kind.
type Check struct {
	Class    string  `json:"class"`
	Resource string  `json:"resource"`
	Metric   string  `json:"metric"`
	Method   string  `json:"method"`
	Kind     Kind    `json:"kind"`
	Verdict  Verdict `json:"verdict"`
	Reason   string  `json:"reason"`
	Params   Params  `json:"params,omitempty"`
}

// Find returns the first row for a class, resource and metric that covers the
// whole time analysed.
func (t *Table) Find(class, resource, metric string) (Row, bool) {
	for _, row := range t.Rows {
		if row.Class == class && row.Resource == resource && row.Metric == metric && !row.From.Defined() {
			return row, true
		}
	}
	return Row{}, false
}

// Failed reports whether any check failed.
func (t *Table) Failed() bool {
	for _, check := range t.Checks {
		if check.Verdict == Fail {
			return true
		}
	}
	return false
}
