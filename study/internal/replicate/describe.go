package replicate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// shortBatches is the memory, as a share of a batch, from which batches are not
// nearly independent.
const shortBatches = 0.1

// Rows returns the figures of the run and, if asked, the distribution of the
// number of jobs at each place.
func (o *Outcome) Rows(levels bool) []result.Row {
	rows := append(o.Sample.Rows(), o.Sample.Waits()...)
	if levels {
		rows = append(rows, o.Sample.Levels()...)
	}
	if o.Overloaded {
		rows = slices.DeleteFunc(rows, func(row result.Row) bool { return o.Unbounded(tabulate.KeyOf(row)) })
	}
	return rows
}

// describe says how the run went, and what the user must know of it.
func (s *simulation) describe() {
	s.Sample.Unmet = s.traits.unmet
	total, sample := s.Sample.Total(), s.Sample
	length := jobs(total.System.All.Completions / int64(s.Replications))
	switch {
	case s.Duration > 0:
		length = fmt.Sprintf("%.6g units of time", s.Duration)
	case s.Model == nil && s.ended == 0:
		length = jobs(int64(s.length))
	}
	intervals := "intervals are 95%"
	switch {
	case !sample.Random:
		intervals = "nothing is random, so there are no intervals"
	case sample.Groups() < 2:
		intervals = "intervals need more replications"
	case s.Replications == 1:
		intervals += fmt.Sprintf(", from the means of %d batches", sample.Groups())
	}
	if s.Replications == 1 {
		s.Notes = slices.Insert(s.Notes, 0, fmt.Sprintf("1 replication of %s; %s", length, intervals))
	} else {
		s.Notes = slices.Insert(s.Notes, 0, fmt.Sprintf("%s replications of %s each; %s", count(int64(s.Replications)), length, intervals))
	}
	if s.Remarks != nil {
		s.Notes = append(s.Notes, s.Remarks()...)
	}
	if s.left > 0 {
		s.note("unfinished at the end: %s in all, counted in the time averages but not in waits or responses", jobs(s.left))
	}
	if s.overload.found() {
		s.markUnbounded()
		return
	}
	s.describePrecision()
	s.describeDoubts()
}

func (s *simulation) describePrecision() {
	reached, target := s.halfWidth(), cmp.Or(s.Precision, defaultPrecision)
	within := "not known"
	if !math.IsInf(reached, 1) {
		within = percent(reached)
	}
	switch {
	case !s.Sample.Random || s.Enough != nil:
	case !s.fixed() && reached <= target:
		s.note("the run stopped at a precision of %s, where %.3g%% was asked for", within, 100*target)
	case !s.fixed() && s.ended < s.Replications:
		s.warn("the precision is %s and not %.3g%%: a longer run would pass the cap of %d million visits; give the number of jobs to run longer",
			within, 100*target, maxVisits/1_000_000)
	case s.Precision > 0 && reached > target:
		s.warn("the precision is %s and not %.3g%%, since the length of the run is set; lengthen it, or add replications", within, 100*target)
	}
}

func (s *simulation) describeDoubts() {
	total, settling := s.Sample.Total(), s.Sample.Settling()
	switch {
	case s.Model != nil && total.System.All.Completions == 0:
		s.warn("no job completed after the warm-up, so waits and responses are undefined; see that jobs arrive, and that the run is long enough")
	case s.ended > 0:
		s.warn("the model ran out of jobs before the end of the run, so its figures are those of the time until then")
	case settling.Shows && s.Sample.Random:
		s.warn("the number of jobs had not settled by the end of the warm-up, so the figures may be %s; "+
			"lengthen the replications or the warm-up", offBy(settling.Bias))
	case s.Replications == 1 && s.Sample.Random && settling.Memory >= shortBatches:
		s.warn("the batches are too short to be independent, so the intervals are too narrow; lengthen the run, or add replications")
	case s.traits.unmet > 0 && s.Sample.Random:
		s.note("a distribution has a tail so heavy that means settle slowly, and their intervals are apt to lie too low")
	}
	if s.traits.timed {
		s.describeTimed()
	}
}

// describeTimed says that the figures of a model which reads the clock are no steady state.
func (s *simulation) describeTimed() {
	total := s.Sample.Total()
	span := total.Duration / float64(s.Replications)
	if s.fixed() {
		s.note("the model depends on the time, so its figures are those of the %.6g units of time that a replication covers", span)
	} else {
		s.warn("the model depends on the time, and its figures are those of the first %.6g units only; give a duration, such as whole periods", span)
	}
	if pile, worst := s.pile(total, float64(s.Replications), true); pile > 0 && s.left > 0 {
		s.warn("%s was overloaded when the run ended, with %s waiting; if that lasts, its waits grow without end", worst.Name, jobs(int64(pile)))
	}
}

func offBy(bias float64) string {
	if bias > 0.25 {
		return "far outside their intervals"
	}
	return "off by about " + percent(bias) + " beyond their intervals"
}

func percent(share float64) string {
	if share >= 0.1 {
		return fmt.Sprintf("%.0f%%", 100*share)
	}
	return fmt.Sprintf("%.2g%%", 100*share)
}

func (s *simulation) note(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

func (s *simulation) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

func jobs(n int64) string {
	if n == 1 {
		return "1 job"
	}
	return count(n) + " jobs"
}

// count writes a number with commas between its thousands.
func count(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", count(n/1000), n%1000)
}
