package report

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/chart"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/study"
)

const (
	timelineJobs = 30
	watchedJobs  = 2000 // of a simulation
	// A level is kept in this many slices of time, of which at least half are used.
	timeSlices = 512
)

// A Watch reads the CSV of a study's JobsOut as it is written. In constant
// memory it keeps the first jobs, and the numbers present and waiting over time.
type Watch struct {
	line   []byte
	quoted bool
	seen   int64

	first            []chart.Stay
	origin, width    float64 // of the first slice
	end              float64 // from the origin
	lastArrival      float64
	present, waiting level
}

// Write takes any piece of the CSV.
func (w *Watch) Write(p []byte) (int, error) {
	for piece := range bytes.Lines(p) {
		w.line = append(w.line, piece...)
		w.quoted = w.quoted != (bytes.Count(piece, []byte{'"'})%2 == 1)
		if !w.quoted && piece[len(piece)-1] == '\n' {
			w.take(cells(w.line))
			w.line = w.line[:0]
		}
	}
	return len(p), nil
}

// cells returns id, class, arrival, start, end and perhaps more.
func cells(line []byte) []string {
	if bytes.IndexByte(line, '"') < 0 {
		return strings.SplitN(string(line), ",", 6)
	}
	record, _ := csv.NewReader(bytes.NewReader(line)).Read()
	return record
}

func (w *Watch) take(cells []string) {
	number := func(i int) float64 {
		if x, err := strconv.ParseFloat(cells[i], 64); err == nil {
			return x
		}
		return math.NaN()
	}
	// The header has no end, and nor has a lost job.
	if len(cells) < 5 || math.IsNaN(number(4)) {
		return
	}
	if w.seen++; w.seen == 1 {
		w.origin = number(2)
	}
	stay := chart.Stay{Arrival: max(0, number(2)-w.origin), Start: number(3) - w.origin, End: number(4) - w.origin}
	if len(w.first) < timelineJobs {
		stay.Name, stay.Group = safetext.FromCell(cells[0]), safetext.FromCell(cells[1])
		w.first = append(w.first, stay)
	}
	if !(stay.End > stay.Arrival) || math.IsInf(stay.End, 0) {
		return
	}
	w.width, w.end, w.lastArrival = cmp.Or(w.width, stay.End/timeSlices), max(w.end, stay.End), stay.Arrival
	for stay.End >= w.width*timeSlices {
		w.width *= 2
		w.present.coarsen()
		w.waiting.coarsen()
	}
	w.present.add(stay.Arrival/w.width, stay.End/w.width)
	if stay.Start > stay.Arrival {
		w.waiting.add(stay.Arrival/w.width, min(stay.Start, stay.End)/w.width)
	}
}

// A level is the mean number of jobs in each slice of time. A stay that covers
// many slices is added in constant time, as a step up and a step down.
type level struct {
	partial, steps [timeSlices]float64
}

// add counts a stay, given in slices.
func (l *level) add(from, until float64) {
	first, last := min(int(from), timeSlices-1), min(int(until), timeSlices-1)
	l.steps[first]++
	l.steps[last]--
	l.partial[first] -= from - float64(first)
	l.partial[last] += until - float64(last)
}

func (l *level) means() (means [timeSlices]float64) {
	whole := 0.0
	for i := range means {
		whole += l.steps[i]
		means[i] = whole + l.partial[i]
	}
	return means
}

// coarsen makes each slice twice as long.
func (l *level) coarsen() {
	means := l.means()
	*l = level{}
	for i, mean := range means {
		l.partial[i/2] += mean / 2
	}
}

func (r *report) drawJobs(ctx context.Context) {
	var end float64
	w, whose := r.Jobs, "of the replay"
	switch {
	case w != nil:
		end = w.end
	case r.model() == nil || r.Command == "solve":
		return
	default:
		// The same seed gives the same first replication, however long it is.
		w, whose = new(Watch), "at the start of the first replication, warm-up included"
		options := study.Options{Seed: &r.Table.Seed, Replications: 1, Jobs: int64(max(100, min(watchedJobs, r.completions()))), JobsOut: w}
		if _, err := study.Run(ctx, r.Scenario, options); err != nil {
			r.remark("The jobs could not be followed over time: %v", err)
			return
		}
		end = w.lastArrival // after which some of those present are missing, since they never finished
	}
	if end > 0 {
		axis, scale := r.clock(end)
		series := []chart.Series{{Name: "in the system", Colour: chart.Blue}, {Name: "waiting to start", Colour: chart.Orange}}
		for k, means := range [][timeSlices]float64{w.present.means(), w.waiting.means()} {
			for i, mean := range means[:min(timeSlices, int(end/w.width))] {
				series[k].Points = append(series[k].Points, chart.Point{X: (float64(i) + 0.5) * w.width * scale, Y: max(mean, 0)})
			}
		}
		r.add("Queue length over time", fmt.Sprintf("The jobs %s, averaged over slices of %s %s.", whose, digest.Round(w.width, 3), r.Table.TimeUnit),
			chart.Lines(axis, chart.Axis{Label: "jobs", Zero: true}, series...))
	}
	r.drawTimeline(w.first)
}

func (r *report) drawTimeline(stays []chart.Stay) {
	end := 0.0
	for _, stay := range stays {
		end = max(end, stay.End)
	}
	axis, scale := r.clock(end)
	for i := range stays {
		s := &stays[i]
		s.Arrival, s.Start, s.End = s.Arrival*scale, s.Start*scale, s.End*scale
	}
	r.add("The first jobs", "Each job from its arrival to its first service, and from there to its end.", chart.Timeline(axis, stays))
}

// clock returns an axis for times up to end, in a unit that keeps its numbers
// small, and the factor that brings a time to that unit.
func (r *report) clock(end float64) (axis chart.Axis, scale float64) {
	name, scale := r.Table.TimeUnit, 1.0
	if unit, known := units.Lookup(name); known && end > 10_000 {
		for _, longer := range units.Names() {
			if other, _ := units.Lookup(longer); unit.Convert(end, other) >= 5 {
				name, scale = longer, unit.Convert(1, other)
			}
		}
	}
	return chart.Axis{Label: "time since the first arrival (" + name + ")", Zero: true}, scale
}
