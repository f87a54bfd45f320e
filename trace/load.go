package trace

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/trace/internal/format"
	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// Formats lists the names of the formats that can be read.
func Formats() []string {
	var names []string
	for _, f := range format.All() {
		names = append(names, f.Name)
	}
	slices.Sort(names)
	return names
}

// Load reads the files as one log. Each may be compressed with gzip, zstd,
// bzip2 or xz, and the path "-" is standard input. A log without a single job
// is an error. The caller closes the trace.
func Load(ctx context.Context, paths []string, opts Options) (*Trace, error) {
	if len(paths) == 0 {
		return nil, errors.New("no file is named; name a log, or - for standard input")
	}
	l, err := newLoader(ctx, opts)
	if err != nil {
		return nil, err
	}
	if l.total, err = totalSize(paths); err != nil {
		return nil, err
	}
	for _, path := range paths {
		if err = l.readPath(path); err != nil {
			break
		}
	}
	return l.finish(err)
}

// Read is [Load] for the content of r, which messages call name.
func Read(ctx context.Context, name string, r io.Reader, opts Options) (*Trace, error) {
	l, err := newLoader(ctx, opts)
	if err != nil {
		return nil, err
	}
	return l.finish(l.read(name, r))
}

// A loader reads the files of one log.
type loader struct {
	opts        Options
	interrupted func() error
	log         *sink.Log
	names       []string
	format      string
	reader      format.Reader // nil until a file has content

	source      io.Reader
	done, total int64
}

func newLoader(ctx context.Context, opts Options) (*loader, error) {
	settings, err := opts.settle()
	if err != nil {
		return nil, err
	}
	return &loader{opts: opts, interrupted: ctx.Err, log: &sink.Log{Settings: settings}}, nil
}

// totalSize also finds a missing file before time is spent on the others.
func totalSize(paths []string) (total int64, err error) {
	sized := true
	for _, path := range paths {
		if path == "-" {
			sized = false
			continue
		}
		info, err := os.Stat(path)
		if err != nil {
			return 0, openError(path, err)
		}
		if info.IsDir() {
			return 0, fmt.Errorf("%s is a folder; name the logs in it", path)
		}
		total, sized = total+info.Size(), sized && info.Mode().IsRegular()
	}
	if !sized {
		return 0, nil
	}
	return total, nil
}

func openError(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

func (l *loader) readPath(path string) error {
	if path == "-" {
		if l.opts.Stdin == nil {
			return l.read("standard input", os.Stdin)
		}
		return l.read("standard input", l.opts.Stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return openError(path, err)
	}
	return errors.Join(l.read(path, file), file.Close())
}

// Read reads from the current file. It is where loading can be watched and stopped.
func (l *loader) Read(p []byte) (int, error) {
	if err := l.interrupted(); err != nil {
		return 0, err
	}
	n, err := l.source.Read(p)
	if l.done += int64(n); l.opts.Progress != nil {
		l.opts.Progress(l.done, l.total)
	}
	return n, err
}

func (l *loader) read(name string, r io.Reader) error {
	l.source, l.names = r, append(l.names, name)
	f, err := input.Open(name, l, l.opts.Encoding)
	if err != nil {
		return err
	}
	if f.Whole() && len(bytes.TrimSpace(f.Head)) == 0 {
		l.log.Notef("%s is empty", name)
		return nil
	}
	found, err := l.recognise(f)
	if err != nil {
		return err
	}
	if l.reader == nil || found.Name != l.format {
		l.format, l.reader = found.Name, found.New(l.log)
	}
	return l.reader.Read(f)
}

func (l *loader) recognise(f *input.File) (format.Format, error) {
	all := format.All()
	i := slices.IndexFunc(all, func(candidate format.Format) bool {
		return candidate.Name == l.opts.Format || l.opts.Format == "" && candidate.Detect(f)
	})
	isTable := func(name string) bool { return name == "csv" || name == "jsonl" }
	switch {
	case i < 0:
		return format.Format{}, fmt.Errorf("%s: this is binary data of no known format; the formats are %s", f.Name, strings.Join(Formats(), ", "))
	case l.reader != nil && all[i].Name != l.format && (!isTable(all[i].Name) || !isTable(l.format)):
		return format.Format{}, fmt.Errorf("%s looks like %s, and the files before it like %s; if they are one log, name its format with --input-format",
			f.Name, all[i].Name, l.format)
	}
	return all[i], nil
}

// finish makes a trace of what was read, unless that ended in an error.
func (l *loader) finish(err error) (*Trace, error) {
	if err == nil {
		err = l.sort()
	}
	if err == nil {
		return l.trace(), nil
	}
	if l.log.Spool != nil {
		err = errors.Join(err, l.log.Spool.Close())
	}
	if stopped := l.interrupted(); stopped != nil {
		return nil, stopped
	}
	return nil, err
}

func (l *loader) name() string {
	if len(l.names) > 2 {
		return fmt.Sprintf("%s and %d more files", l.names[0], len(l.names)-1)
	}
	return strings.Join(l.names, " and ")
}

func (l *loader) sort() error {
	if l.reader == nil {
		return fmt.Errorf("%s: there is nothing in it; check the command that wrote it", l.name())
	}
	if err := l.reader.Finish(); err != nil {
		return err
	}
	if l.log.Layout == nil {
		l.log.Declare(sink.Schema{})
	}
	switch counters := len(l.log.Readings) > 0; {
	case counters && !l.opts.AcceptCounters:
		return fmt.Errorf("%s has counters and no jobs; make a model of them with a plain `lindley calibrate`, or record each request, as blktrace does for a disk", l.name())
	case counters || l.log.Spool.Len() > 0:
		return l.log.Spool.Finish(l.interrupted)
	}
	problem := fmt.Sprintf("%s has no jobs, read as %s", l.name(), l.format)
	for _, skip := range l.log.Skipped {
		problem += fmt.Sprintf("; %d skipped: %s (the first at %s)", skip.Count, skip.Reason, skip.First)
	}
	if l.log.Advice != "" {
		problem += "; " + l.log.Advice
	} else if len(l.log.Skipped) == 0 {
		problem += "; it has a header and no rows, so check the command that wrote it"
	}
	return errors.New(problem)
}

func (l *loader) trace() *Trace {
	log, layout := l.log, l.log.Layout
	least, most := log.Spool.Range()
	origin := value.Exact{Hi: least[0], Lo: least[1]}
	t := &Trace{
		Name: l.name(), Format: l.format, Count: log.Spool.Len(), Servers: log.Servers,
		Origin: origin.Hi, Span: value.Exact{Hi: most[0], Lo: most[1]}.Minus(origin),
		HasService: log.HasService, HasWait: log.HasWait, HasResponse: log.HasResponse || log.HasWait && log.HasService,
		Fields: slices.Clone(layout.Fields), Columns: slices.Concat(layout.Fields, layout.Texts),
		spool: log.Spool, layout: layout, origin: origin, clock: value.NewClock(origin),
	}
	t.Classes, t.classes = log.Classes()
	for _, reading := range log.Readings {
		t.Counters = append(t.Counters, Reading(reading))
	}
	for _, skip := range log.Skipped {
		t.Skipped = append(t.Skipped, Skip(skip))
	}
	for _, doubt := range log.Doubts {
		log.Warnf("ignored %s, in %d of the records (the first at %s)", doubt.Reason, doubt.Count, doubt.First)
	}
	t.Notes, t.Warnings = log.Notes, log.Warnings
	return t
}
