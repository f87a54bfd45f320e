// Package counters derives a closed network from counters alone, as Kienzle and
// Sevcik do in "A systematical approach to the performance modelling of
// computer systems" (1979): a device's busy time, shared among the jobs that
// were done, is their demand on it.
package counters

import (
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/calibrate"
	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

const (
	// A prediction passes within near of the record, and counts add up within tolerated.
	near, tolerated = 0.1, 0.02
	// balanceMethod is that of the checks that the counters agree with each other.
	balanceMethod = "operational-laws"
)

// A study is what a kind of counters makes of them.
type study struct {
	whole     *network // fitted to all of them
	tested    *network // what was measured where the test is made
	fitted    *network // what predicts it, if that is another
	predicted outcome  // for that
	basis     string   // of the test, as a clause

	rows            []result.Row
	checks          []result.Check
	notes, warnings []string
}

// Run fills in a table that has its heading, and returns the scenario.
func Run(t *trace.Trace, table *result.Table) (scenario string, err error) {
	derive := fromSysstat
	if t.Format == "counts" {
		derive = fromCounts
	}
	s, err := derive(t)
	if err != nil {
		return "", fmt.Errorf("%s: %w", t.Name, err)
	}
	rows, checks := s.compare()
	conclusion := s.basis + ", the model gives the recorded throughput with an error of " + calibrate.Change(rows[0].Value.Float()/rows[1].Value.Float())
	if calibrate.Worst(checks) != result.Pass {
		conclusion = s.basis + ", the model does not give the recorded throughput: " + s.cause()
		s.warnings = append(s.warnings, "the model does not give the recorded throughput, so do not trust the waits that it gives")
	}
	_, warnings := replay.Account(t)
	table.Params = result.Params{"load": {Number: 1}}
	table.Rows, table.Checks = slices.Concat(rows, s.whole.demandRows(), s.rows), slices.Concat(checks, s.checks)
	table.Notes = slices.Concat([]string{conclusion, fmt.Sprintf("read %s from %s (%s)", replay.Count(len(t.Counters), "reading"), t.Name, t.Format)}, t.Notes, s.notes)
	table.Warnings = slices.Concat(warnings, s.warnings)

	heading := calibrate.Comment(fmt.Sprintf("Derived by lindley calibrate %s from the counters in %s (%s).", table.Version, t.Name, t.Format))
	for _, note := range s.notes {
		heading += calibrate.Comment("- " + note)
	}
	return heading + calibrate.TestComments(conclusion, table.Checks) + s.whole.text(), nil
}

func (s *study) cause() string {
	if s.fitted != nil {
		if change := sum(s.tested.classes[0].demands) / sum(s.fitted.classes[0].demands); math.Abs(change-1) > near {
			return "the work of an operation changed between the halves, by " + calibrate.Change(change)
		}
	}
	return "the load comes in bursts that means hide, or jobs wait for something that is not counted, or use devices at the same time"
}

// compare sets the prediction beside the record.
func (s *study) compare() (rows []result.Row, checks []result.Check) {
	pair := func(class, resource, metric string, predicted, recorded float64) {
		rows = append(rows,
			result.Row{Class: class, Resource: resource, Metric: metric, Value: result.Of(predicted), Method: calibrate.Predicted, Kind: result.Approximation},
			result.Row{Class: class, Resource: resource, Metric: metric, Value: result.Of(recorded), Method: replay.Recorded, Kind: result.Measured})
	}
	times := func(class string, throughput, present, recordedThroughput, recordedPresent float64) {
		pair(class, result.System, "throughput", throughput, recordedThroughput)
		pair(class, result.System, "response_mean", present/throughput, recordedPresent/recordedThroughput)
		checks = append(checks, judge(rows[len(rows)-3], near, throughput/recordedThroughput,
			fmt.Sprintf("predicted %s, against the recorded %s", replay.Figure(throughput), replay.Figure(recordedThroughput))))
	}
	var sums [4]float64
	for r, c := range s.tested.classes {
		for i, x := range [...]float64{s.predicted.throughput[r], s.predicted.present[r], c.throughput, c.present} {
			sums[i] += x
		}
	}
	times(result.All, sums[0], sums[1], sums[2], sums[3])
	for r, c := range s.tested.classes {
		if len(s.tested.classes) > 1 {
			times(c.name, s.predicted.throughput[r], s.predicted.present[r], c.throughput, c.present)
		}
	}
	for k, d := range s.tested.devices {
		pair(result.All, d.name, "utilization", s.predicted.utilization[k], d.utilization)
	}
	return rows, checks
}

// judge gives the verdict on a row whose ratio to what it should be is known.
func judge(row result.Row, tolerance, ratio float64, reason string) result.Check {
	check := result.Check{
		Class: row.Class, Resource: row.Resource, Metric: row.Metric, Method: row.Method, Kind: row.Kind,
		Verdict: result.Differs, Reason: reason + ": " + calibrate.Change(ratio),
	}
	if math.Abs(ratio-1) <= tolerance {
		check.Verdict = result.Pass
	}
	return check
}

// balance adds a row for what other counters imply of a device's, and a check that they agree.
func (s *study) balance(device, metric string, implied, counted, tolerance float64, reason string) {
	row := result.Row{Class: result.All, Resource: device, Metric: metric, Value: result.Of(implied), Method: balanceMethod, Kind: result.Measured}
	s.rows, s.checks = append(s.rows, row), append(s.checks, judge(row, tolerance, implied/counted, reason))
	row.Value, row.Method = result.Of(counted), replay.Recorded
	s.rows = append(s.rows, row)
}
