package replay

import (
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/jobsout"
	"github.com/lindley-sim/lindley/trace"
)

// A Feed is a trace as a run is to get it.
type Feed struct {
	Trace *trace.Trace
	// Load multiplies the rate of arrivals. It is 1 unless given.
	Load float64
	// widest, if above 0, leaves out the jobs of a greater size.
	widest float64
}

// A Source goes once through a [Feed].
type Source struct {
	feed    Feed
	cursor  *trace.Cursor
	record  trace.Record
	size    int // the field, or -1
	read    int64
	skipped int64
	survey  *survey // if it is to be told of each job that is read
}

// Source starts at the first job.
func (f Feed) Source() *Source {
	return &Source{feed: f, cursor: f.Trace.Cursor(), size: slices.Index(f.Trace.Fields, "size")}
}

// Classes lists the trace's classes. One that has the name of the total gets another.
func (f Feed) Classes() []string {
	names := f.Trace.Classes
	if i := slices.Index(names, result.All); i >= 0 {
		names = slices.Clone(names)
		for names[i] = "all_"; slices.Contains(f.Trace.Classes, names[i]); {
			names[i] += "_"
		}
	}
	return names
}

// Classes implements [network.Source].
func (s *Source) Classes() []string { return s.feed.Classes() }

// Fields implements [network.Source].
func (s *Source) Fields() []string { return s.feed.Trace.Fields }

// Read implements [network.Source].
func (s *Source) Read(r *network.Record) error {
	if err := s.next(); err != nil {
		return err
	}
	r.Arrival, r.Service, r.Class, r.Fields = s.record.Arrival, s.record.Service, s.record.Class, s.record.Fields
	if s.feed.Load > 0 {
		r.Arrival /= s.feed.Load
	}
	if s.survey != nil {
		s.survey.add(s)
	}
	return nil
}

// next moves to the next job that is not left out.
func (s *Source) next() error {
	for {
		if err := s.cursor.Read(&s.record); err != nil {
			return err
		}
		if s.feed.widest == 0 || s.units() <= s.feed.widest {
			s.read++
			return nil
		}
		s.skipped++
	}
}

// units returns the servers that the job at hand takes.
func (s *Source) units() float64 {
	if s.size < 0 || math.IsNaN(s.record.Fields[s.size]) {
		return 1
	}
	return s.record.Fields[s.size]
}

// A describer gives the columns of a trace that a run does not carry.
type describer struct {
	*Source
	names    []string
	columns  []int    // of the trace
	recorded *float64 // in the source's record, if the trace has a wait or a response
	cells    [][]byte
}

// Describer returns the feed as [jobsout.New] takes it. The trace must have
// been loaded with its text.
func (f Feed) Describer() jobsout.Trace {
	d := &describer{Source: f.Source()}
	var last string
	switch {
	case f.Trace.HasWait:
		last, d.recorded = "recorded_wait", &d.record.Wait
	case f.Trace.HasResponse:
		last, d.recorded = "recorded_response", &d.record.Response
	}
	for i, name := range f.Trace.Columns {
		if d.recorded == nil || name != last {
			d.names, d.columns = append(d.names, name), append(d.columns, i)
		}
	}
	if d.recorded != nil {
		d.names = append(d.names, last)
	}
	d.cells = make([][]byte, 1+len(d.names))
	return d
}

func (d *describer) AppendTime(line []byte, t float64) []byte {
	return d.feed.Trace.AppendTime(line, t)
}

func (d *describer) Columns() []string { return d.names }

func (d *describer) Describe(record int64) ([][]byte, error) {
	for d.read <= record {
		if err := d.next(); err != nil {
			return nil, err
		}
	}
	d.cells[0] = d.cursor.ID()
	for k, i := range d.columns {
		d.cells[1+k] = append(d.cells[1+k][:0], d.cursor.Column(i)...) // the cursor reuses its text
	}
	if last := len(d.cells) - 1; d.recorded != nil {
		d.cells[last] = jobsout.AppendNumber(d.cells[last][:0], *d.recorded)
	}
	return d.cells, nil
}
