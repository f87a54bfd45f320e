package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// otlpResource is a ResourceSpans of the OpenTelemetry protocol. Names are
// matched in any case, and with or without underscores.
type otlpResource struct {
	Resource struct {
		Attributes []struct {
			Key   string
			Value struct{ StringValue string }
		}
	}
	ScopeSpans, InstrumentationLibrarySpans []struct {
		Spans []struct {
			TraceID, SpanID, ParentSpanID, Name string
			StartTimeUnixNano, EndTimeUnixNano  jsontext.Value
		}
	}
}

// jaegerSpan is a span as Jaeger's query service gives it. Times are in microseconds.
type jaegerSpan struct {
	TraceID, SpanID, ParentSpanID, OperationName, ProcessID string
	StartTime, Duration                                     jsontext.Value
	References                                              []jaegerReference
	Process                                                 jaegerProcess
}

type jaegerReference struct{ RefType, SpanID string }

type jaegerProcess struct{ ServiceName string }

func isOTLP(f *input.File) bool {
	return f.IsJSON() && input.ContainsFold(f.Head, `"resourceSpans"`, `"resource_spans"`, `"scopeSpans"`, `"resourceMetrics"`, `"resourceLogs"`)
}

func isJaeger(f *input.File) bool {
	return f.IsJSON() && contains(f.Head, `"spans"`) && contains(f.Head, `"operationName"`)
}

// A spanDecoder goes through the JSON of either format as a stream, since one
// document may hold all of a large export.
type spanDecoder struct {
	*spans
	*jsontext.Decoder
	lines int64 // read from the file, which is ahead of the decoder
}

func (r *spans) Read(f *input.File) error {
	if err := r.begin(f); err != nil {
		return err
	}
	d := &spanDecoder{spans: r}
	d.Decoder = jsontext.NewDecoder(io.TeeReader(f, d), jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true))
	for documents := 0; ; documents++ {
		err := d.value()
		d.locate()
		_, broken := errors.AsType[*jsontext.SyntacticError](err)
		_, misfit := errors.AsType[*json.SemanticError](err)
		switch {
		case err == nil:
		case errors.Is(err, io.EOF):
			return nil
		case broken && errors.Is(err, io.ErrUnexpectedEOF) && documents > 0:
			return r.skip(sink.CutShort)
		case broken || misfit:
			return fmt.Errorf("%s: the JSON is broken (%w); export the spans again", f.At(f.Line), err)
		default:
			return f.Failed(f.Line, err)
		}
	}
}

// Write counts the lines that the decoder is given.
func (d *spanDecoder) Write(p []byte) (int, error) {
	d.lines += int64(bytes.Count(p, []byte("\n")))
	return len(p), nil
}

func (d *spanDecoder) locate() {
	d.file.Line = 1 + d.lines - int64(bytes.Count(d.UnreadBuffer(), []byte("\n")))
}

// each calls read for every element or member of the array or object that comes next.
func (d *spanDecoder) each(read func() error) error {
	if kind := d.PeekKind(); kind != '[' && kind != '{' {
		return d.SkipValue()
	}
	if _, err := d.ReadToken(); err != nil {
		return err
	}
	for d.PeekKind() != ']' && d.PeekKind() != '}' {
		if err := read(); err != nil {
			return err
		}
	}
	_, err := d.ReadToken()
	return err
}

// value looks for spans in whatever comes next.
func (d *spanDecoder) value() error {
	if d.PeekKind() != '{' {
		return d.each(d.value)
	}
	var found []jaegerSpan
	var processes map[string]jaegerProcess
	err := d.each(func() error {
		name, err := d.ReadToken()
		if err != nil {
			return err
		}
		switch name.String() {
		case "resourceSpans", "resource_spans", "batches":
			return d.each(d.resource)
		case "data", "result":
			return d.value()
		case "spans":
			return json.UnmarshalDecode(d.Decoder, &found, json.MatchCaseInsensitiveNames(true))
		case "processes":
			return json.UnmarshalDecode(d.Decoder, &processes, json.MatchCaseInsensitiveNames(true))
		}
		return d.SkipValue()
	})
	if err != nil || len(found) == 0 {
		return err
	}
	return d.jaegerTrace(found, processes)
}

func (d *spanDecoder) resource() error {
	var r otlpResource
	if err := json.UnmarshalDecode(d.Decoder, &r, json.MatchCaseInsensitiveNames(true)); err != nil {
		return err
	}
	d.locate()
	var service string
	for _, attribute := range r.Resource.Attributes {
		if attribute.Key == "service.name" {
			service = attribute.Value.StringValue
		}
	}
	for _, scope := range slices.Concat(r.ScopeSpans, r.InstrumentationLibrarySpans) {
		for _, s := range scope.Spans {
			err := d.hold(span{
				trace: s.TraceID, id: s.SpanID, parent: s.ParentSpanID, service: service, operation: s.Name,
				start: jsonNumber(s.StartTimeUnixNano), end: jsonNumber(s.EndTimeUnixNano),
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *spanDecoder) jaegerTrace(found []jaegerSpan, processes map[string]jaegerProcess) error {
	d.locate()
	for _, s := range found {
		parent := s.ParentSpanID
		for _, reference := range s.References {
			if parent == "" || reference.RefType == "CHILD_OF" {
				parent = reference.SpanID
			}
		}
		start := jsonNumber(s.StartTime)
		err := d.hold(span{
			trace: s.TraceID, id: s.SpanID, parent: parent, operation: s.OperationName,
			service: cmp.Or(s.Process.ServiceName, processes[s.ProcessID].ServiceName),
			start:   start.Mul(1000), end: start.Add(jsonNumber(s.Duration)).Mul(1000),
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// jsonNumber reads a number, which is in quotes if it has 64 bits.
func jsonNumber(v jsontext.Value) value.Exact {
	if x, ok := value.Number(bytes.Trim(v, `"`)); ok {
		return x
	}
	return value.Missing()
}
