package report

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/chart"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// The further runs behind the curves are short, so that a report takes seconds.
const (
	loadPoints       = 12
	loadReplications = 4
	loadJobs         = 5000
	// maxReplayedAgain is the longest trace that is replayed at other loads.
	maxReplayedAgain = 1_000_000
)

// A loadStudy is the system at several loads.
type loadStudy struct {
	axis   chart.Axis
	own    float64 // the load of the main answer
	loads  []float64
	tables []*result.Table
}

func (r *report) drawLoad(ctx context.Context) {
	s, at := r.planLoads()
	for i, load := range s.loads {
		if r.Options.Progress != nil {
			r.Options.Progress(study.Progress{Stage: "drawing", Done: float64(i) / float64(len(s.loads))})
		}
		table, err := r.Table, error(nil)
		if load != s.own {
			table, err = at(ctx, load)
		}
		if err != nil {
			r.remark("The curves against load end at %s: %v", digest.Round(load, 3), err)
			break
		}
		s.tables = append(s.tables, table)
	}
	if len(s.tables) < 2 {
		return
	}
	caption := "The tightest bounds are dashed."
	if row := r.index.Busiest(); row != nil && row.Resource == result.System {
		caption = fmt.Sprintf("The servers are the bottleneck, with a utilization of %s in this case. %s", digest.Amount(row.Metric, row.Value.Float(), 3), caption)
	} else if row != nil {
		caption = fmt.Sprintf("The bottleneck is %s, with a utilization of %s in this case. %s", row.Resource, digest.Amount(row.Metric, row.Value.Float(), 3), caption)
	}
	r.add("Throughput against load", caption, chart.Lines(s.axis, r.axis("throughput"), s.series("throughput", r.index.Estimated)...))
	r.add("Response against load", "The points other than this case come from further, and perhaps shorter, runs.",
		chart.Lines(s.axis, r.axis("response_mean"), s.series("response_mean", r.index.Estimated)...))
}

// planLoads chooses the loads, and returns how to study the system at one.
func (r *report) planLoads() (loadStudy, func(context.Context, float64) (*result.Table, error)) {
	if r.model() == nil && !r.isQueue() || r.Replay != nil && !r.canReplayAgain() {
		return loadStudy{}, nil
	}
	terminals, open := r.sources()
	s := loadStudy{axis: chart.Axis{Label: "arrival rate, as a multiple of this case's", Zero: true}, own: 1}
	most := 2.0
	if busiest := r.index.Busiest(); !open {
		s.axis.Label, s.own, most = "terminals", float64(terminals), max(2*float64(terminals), 4)
	} else if busiest != nil && busiest.Value.Float() > 0 {
		// An open system is followed to just short of saturation.
		most = max(1, min(0.96/busiest.Value.Float(), 20))
	}
	s.loads = []float64{s.own}
	for i := range loadPoints {
		load := most * float64(i+1) / loadPoints
		if !open {
			load = math.Round(1 + (most-1)*float64(i)/(loadPoints-1))
		}
		if math.Abs(load-s.own) > most/loadPoints/3 {
			s.loads = append(s.loads, load)
		}
	}
	slices.Sort(s.loads)
	s.loads = slices.Compact(s.loads)
	return s, func(ctx context.Context, load float64) (*result.Table, error) {
		return r.studyAt(ctx, load/s.own, open)
	}
}

func (r *report) model() *network.Model {
	if r.Scenario == nil {
		return nil
	}
	return r.Scenario.Model
}

// isQueue reports whether a trace was replayed without a scenario.
func (r *report) isQueue() bool { return r.Replay != nil && r.Scenario == nil }

func (r *report) completions() float64 {
	if row := r.index.Find(result.All, result.System, "completions").Best(); row != nil {
		return row.Value.Float()
	}
	return 0
}

func (r *report) canReplayAgain() bool {
	for _, path := range r.Replay.Paths {
		if info, err := os.Stat(path); path == "-" || err != nil || !info.Mode().IsRegular() {
			r.remark("There are no curves against load, since a trace from a pipe can be read only once.")
			return false
		}
	}
	if r.completions() > maxReplayedAgain {
		r.remark("There are no curves against load, since the trace is too long to replay a dozen times; 'lindley sweep --trace' draws them.")
		return false
	}
	return true
}

// sources counts the terminals, and says whether any jobs come from outside.
func (r *report) sources() (terminals int, open bool) {
	if r.model() == nil {
		return r.Replay.Queue.Terminals, r.Replay.Queue.Terminals == 0
	}
	for i := range r.model().Classes {
		if c := &r.model().Classes[i]; c.Terminals != nil {
			terminals += c.Terminals.Count
		} else {
			open = open || c.Arrivals != nil || c.Traced()
		}
	}
	return terminals, open
}

// studyAt does what the command did, with the arrivals of an open system, or
// else the terminals, multiplied by a factor.
func (r *report) studyAt(ctx context.Context, factor float64, open bool) (*result.Table, error) {
	options := study.Options{Seed: &r.Table.Seed, Workers: r.Options.Workers, Replications: loadReplications}
	var variant *scenarios.Scenario
	if r.Scenario != nil {
		variant = new(*r.Scenario)
		variant.Model, variant.Expect = scaled(r.Scenario.Model, factor, open), nil
	}
	if r.Replay != nil || variant.Trace != (scenarios.Trace{}) && slices.ContainsFunc(variant.Model.Classes, func(c network.Class) bool { return c.Terminals == nil && c.Traced() }) {
		in := *cmp.Or(r.Replay, &study.ReplayInput{})
		in.Scenario, in.Reading.Progress = variant, nil
		if in.Queue.Terminals = int(math.Round(float64(in.Queue.Terminals) * factor)); open {
			in.Load = cmp.Or(in.Load, 1) * factor
		}
		return study.Replay(ctx, in, options)
	}
	theory, err := study.Solve(ctx, variant, options)
	if err != nil || r.Command == "solve" {
		return theory, err
	}
	options.Jobs = int64(max(100, min(loadJobs, r.completions())))
	table, err := study.Run(ctx, variant, options)
	if err != nil {
		return nil, err
	}
	table.Rows = append(table.Rows, theory.Rows...)
	return table, nil
}

// series draws the estimate, the best of theory and the tightest bounds.
func (s *loadStudy) series(metric, estimated string) []chart.Series {
	const upper, lower, exact, approximate, estimate, own = 0, 1, 2, 3, 4, 5
	list := []chart.Series{
		upper:       {Name: "upper bound", Style: chart.Dashed, Colour: chart.Purple},
		lower:       {Name: "lower bound", Style: chart.Dashed, Colour: chart.Black},
		exact:       {Name: "exact", Colour: chart.Green},
		approximate: {Name: "approximation", Style: chart.Dotted, Colour: chart.Green},
		estimate:    {Name: estimated, Style: chart.Marked, Colour: chart.Blue},
		own:         {Name: "this case", Style: chart.Spot, Colour: chart.Vermilion},
	}
	add := func(to int, p chart.Point) { list[to].Points = append(list[to].Points, p) }
	for i, table := range s.tables {
		load, f := s.loads[i], digest.NewIndex(table).Find(result.All, result.System, metric)
		low, high := f.Bounds()
		add(lower, chart.Point{X: load, Y: low})
		add(upper, chart.Point{X: load, Y: high})
		if row := f.Theory(); row != nil && row.Kind == result.Exact {
			add(exact, pointOf(load, row))
		} else if row != nil {
			add(approximate, pointOf(load, row))
		}
		if f.Estimate != nil {
			add(estimate, pointOf(load, f.Estimate))
		}
		if row := f.Best(); row != nil && load == s.own {
			add(own, chart.Point{X: load, Y: row.Value.Float()})
		}
	}
	return list
}
