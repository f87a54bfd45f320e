// Package format has a reader for each kind of log, and tells them apart by
// their content. A new format is one file, and one line in [All].
package format

import (
	"bytes"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/table"
)

// A Format is a kind of log.
type Format struct {
	Name string
	// Detect judges by the file's head.
	Detect func(*input.File) bool
	New    func(*sink.Log) Reader
}

// All lists the formats, in the order in which they are tried.
func All() []Format {
	return []Format{
		{"pacct", isPacct, newPacct},
		{"otlp", isOTLP, newSpans},
		{"jaeger", isJaeger, newSpans},
		{"haproxy", isHAProxy, newHAProxy},
		{"systemd", isSystemd, newSystemd},
		{"jsonl", (*input.File).IsJSON, tableOf(table.ReadJSON)},
		{"swf", isSWF, newSWF},
		{"pbs", isPBS, newPBS},
		{"gridengine", isGridEngine, newGridEngine},
		{"sacct", isSacct, newSacct},
		{"msr", isMSR, newMSR},
		{"blkparse", isBlkparse, newBlkparse},
		{"apache", isApache, newApache},
		{"nginx", isNginx, newNginx},
		{"sysstat", isSysstat, newSysstat},
		{"counts", table.IsCounts, tableOf(table.ReadCounts)},
		{"csv", isText, tableOf(table.ReadCSV)},
	}
}

// A Reader reads the files of one log in turn.
type Reader interface {
	Read(f *input.File) error
	// Finish comes after the last file.
	Finish() error
}

type tableReader struct {
	log  *sink.Log
	read func(*sink.Log, *input.File) error
}

func tableOf(read func(*sink.Log, *input.File) error) func(*sink.Log) Reader {
	return func(log *sink.Log) Reader { return tableReader{log, read} }
}

func (t tableReader) Read(f *input.File) error { return t.read(t.log, f) }

func (tableReader) Finish() error { return nil }

func isText(f *input.File) bool { return !f.Binary() }

// anyLine reports whether one of the file's first lines matches. Logs that are
// shared with other programs may have many lines before the first of interest.
func anyLine(f *input.File, lines int, matches func(line []byte) bool) bool {
	for line := range bytes.Lines(f.Head) {
		if line = input.Trim(line); len(line) == 0 {
			continue
		}
		if matches(line) {
			return true
		}
		if lines--; lines == 0 {
			break
		}
	}
	return false
}
