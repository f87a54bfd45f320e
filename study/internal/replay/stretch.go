package replay

import (
	"context"
	"errors"
	"io"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/trace"
)

// A Stretch is a part of a trace in memory, for experiments that replay it often.
type Stretch struct {
	Classes, Fields []string
	Jobs            []trace.Record
}

// Stretch reads up to n jobs, after passing over so many.
func (f Feed) Stretch(ctx context.Context, skip int64, n int) (*Stretch, error) {
	s, source := &Stretch{Classes: f.Classes(), Fields: f.Trace.Fields}, f.Source()
	n = int(min(int64(n), f.Trace.Count))
	s.Jobs = make([]trace.Record, 0, n)
	fields := make([]float64, 0, n*len(s.Fields))
	for len(s.Jobs) < n {
		if err := source.next(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if source.read%stride == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if job := source.record; source.read > skip {
			fields = append(fields, job.Fields...)
			job.Fields = fields[len(fields)-len(s.Fields):]
			s.Jobs = append(s.Jobs, job)
		}
	}
	return s, nil
}

// With returns a stretch of other jobs with the same classes and fields.
func (s *Stretch) With(jobs []trace.Record) *Stretch { return &Stretch{s.Classes, s.Fields, jobs} }

// Play runs every job to its end. It sets the source and the watch of the options.
func (s *Stretch) Play(ctx context.Context, m *network.Model, options network.Options) (*network.Tally, error) {
	options.Source, options.Watch = &stretchSource{stretch: s, rest: s.Jobs}, ctx.Err
	run, err := network.Start(m, options)
	if err != nil {
		return nil, err
	}
	if err := run.Advance(network.Limit{}); err != nil {
		return nil, err
	}
	if err := run.Drain(); err != nil {
		return nil, err
	}
	return run.Collect(), nil
}

type stretchSource struct {
	stretch *Stretch
	rest    []trace.Record
}

func (s *stretchSource) Classes() []string { return s.stretch.Classes }
func (s *stretchSource) Fields() []string  { return s.stretch.Fields }

func (s *stretchSource) Read(r *network.Record) error {
	if len(s.rest) == 0 {
		return io.EOF
	}
	job := &s.rest[0]
	r.Arrival, r.Service, r.Class, r.Fields = job.Arrival, job.Service, job.Class, job.Fields
	s.rest = s.rest[1:]
	return nil
}
