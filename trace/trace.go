// Package trace reads the logs of measured jobs.
package trace

import (
	"context"
	"errors"
	"io"
	"strconv"
)

// A Trace is a log's jobs in order of arrival.
type Trace struct {
	Name, Format string
	Count        int64
	Origin, Span float64
	Servers      int

	HasService, HasWait, HasResponse bool

	Classes, Fields, Columns []string
	Skipped                  []Skip
	Notes, Warnings          []string
}

// A Skip counts the records left out for one reason.
type Skip struct {
	Reason string
	Count  int64
	First  string
}

// A Record is one measured job.
type Record struct {
	Arrival, Service, Wait, Response float64
	Class                            int
	Fields                           []float64
}

// A Cursor goes through a trace.
type Cursor struct{}

// Formats lists the formats.
func Formats() []string { return nil }

// Load reads files as one log.
func Load(context.Context, []string, Options) (*Trace, error) {
	return nil, errors.New("no trace format is known")
}

// Read reads a log from r.
func Read(context.Context, string, io.Reader, Options) (*Trace, error) {
	return nil, errors.New("no trace format is known")
}

// Close frees the trace.
func (t *Trace) Close() error { return nil }

// AppendTime appends the origin plus offset.
func (t *Trace) AppendTime(dst []byte, offset float64) []byte {
	return strconv.AppendFloat(dst, t.Origin+offset, 'f', -1, 64)
}

// Cursor starts at the first record.
func (t *Trace) Cursor() *Cursor { return &Cursor{} }

// Read fills in the next record.
func (c *Cursor) Read(*Record) error { return io.EOF }

// ID is the last record's id.
func (c *Cursor) ID() []byte { return nil }

// Column is the last record's text in a column.
func (c *Cursor) Column(int) []byte { return nil }
