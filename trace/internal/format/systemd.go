package format

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// The members of a journal entry that are used, as indexes into systemdMembers.
const (
	entryType = iota
	entryJob
	entryResult
	entryBoot
	entryPID
	entryMonotonic
	entryRealtime
	entryUnit
	entryUserUnit
	entryMembers
)

func systemdMembers() [entryMembers]string {
	return [...]string{"JOB_TYPE", "JOB_ID", "JOB_RESULT", "_BOOT_ID", "_PID", "__MONOTONIC_TIMESTAMP", "__REALTIME_TIMESTAMP", "UNIT", "USER_UNIT"}
}

// systemd reads `journalctl -o json`. A job is the starting of a unit, from
// the entry that announces it to the one with its result.
type systemd struct {
	journal
	flattener input.Flattener
	entry     [entryMembers][]byte
	open      openJobs[string, value.Exact]
	// booted is when each boot began. The monotonic clock counts from there,
	// and unlike the real one is never set.
	booted map[string]value.Exact
}

func isSystemd(f *input.File) bool {
	if f.IsJSON() {
		return contains(f.Head, `"__MONOTONIC_TIMESTAMP"`)
	}
	return anyLine(f, 500, func(line []byte) bool { return contains(line, " systemd[1]: ") || hasPrefix(line, "__CURSOR=") })
}

func newSystemd(log *sink.Log) Reader {
	log.Advice = "a job is the starting of a unit, from its first entry to its result; export a whole boot, as root, with `journalctl -b -o json`"
	return &systemd{booted: map[string]value.Exact{}, journal: journal{log: log, shape: shape{
		Schema: sink.Schema{Class: true, Commonest: commonestCommands, Texts: []string{"unit", "status"}},
		tick:   time.Microsecond,
	}}}
}

func (r *systemd) Read(f *input.File) error {
	if !f.IsJSON() {
		return fmt.Errorf("%s: this form of the journal does not number its jobs; export it with `journalctl -o json`", f.Name)
	}
	if err := r.begin(f); err != nil {
		return err
	}
	members := systemdMembers()
	visit := func(name, text []byte) {
		if i := slices.Index(members[:], string(name)); i >= 0 {
			r.entry[i] = append(r.entry[i], text...)
		}
	}
	for object := range f.Objects() {
		for i := range r.entry {
			r.entry[i] = r.entry[i][:0]
		}
		if r.flattener.Members(object, visit) != nil {
			r.batch.Skip(sink.Unreadable, f.Line)
		} else if err := r.read(); err != nil {
			return err
		}
	}
	return f.Err()
}

func (r *systemd) read() error {
	e := &r.entry
	if string(e[entryType]) != "start" || len(e[entryJob]) == 0 {
		return r.skip("not about starting a unit")
	}
	now, ok := value.Number(e[entryMonotonic])
	if !ok {
		return r.skip(sink.Unreadable)
	}
	boot, seen := r.booted[string(e[entryBoot])]
	if realtime, ok := value.Number(e[entryRealtime]); !seen && ok {
		boot = realtime.Add(now.Neg())
	}
	r.booted[string(e[entryBoot])], now = boot, now.Add(boot)
	// Each manager, the system's and every user's, numbers its own jobs.
	key := fmt.Sprintf("%s %s %s", e[entryBoot], e[entryPID], e[entryJob])
	if len(e[entryResult]) == 0 {
		r.open.put(&r.journal, key, now)
		return nil
	}
	began, ok := r.open.take(key)
	if !ok {
		return r.skip("a result without a beginning")
	}
	unit := e[entryUnit]
	if len(unit) == 0 {
		unit = e[entryUserUnit]
	}
	return r.add(job{
		arrival: began, service: now.Minus(began), id: e[entryJob], class: unit[bytes.LastIndexByte(unit, '.')+1:], texts: r.cells(unit, e[entryResult]),
	})
}

func (r *systemd) Finish() error {
	r.open.abandon(&r.journal, 0)
	return r.journal.Finish()
}
