package format

import (
	"bytes"
	"math"
	"slices"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/table"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

const sacctCommand = "`sacct --allusers --allocations --duplicates --parsable2 --starttime DATE " +
	"--format JobID,User,Account,Partition,Submit,Eligible,Start,End,State,NCPUS,Timelimit,NodeList`"

// sacct reads what Slurm's sacct prints. Each run of a requeued job, and each
// task of an array, is a job. The steps within a job are not.
type sacct struct {
	journal
	layout sacctLayout
	at     sacctColumns
	extra  []string // other columns that the user's flags mention
}

// sacctColumns has the index of each column that is used, or -1.
type sacctColumns struct {
	id, name, state, nodes, partition, user, account int
	submit, eligible, start, end, elapsed            int
	size, resources, limit, limitMinutes, priority   int
	extra                                            []int
}

func isSacct(f *input.File) bool {
	_, ok := findSacctLayout(f)
	return ok
}

func newSacct(log *sink.Log) Reader { return &sacct{journal: journal{log: log, shape: batchShape()}} }

// batchShape is what the jobs of every batch system have.
func batchShape() shape {
	return shape{
		Schema: sink.Schema{
			Wait: true, Class: true, Commonest: commonestQueues,
			Fields: []string{"size", "estimate", "limit", "held", "rank", "user"}, Texts: []string{"group", "status"},
		},
		tick:  time.Second,
		times: []string{"estimate", "limit", "held"},
		named: true,
	}
}

func (r *sacct) Read(f *input.File) error {
	r.layout, _ = findSacctLayout(f)
	if r.batch == nil {
		r.extra = slices.DeleteFunc(slices.Clone(r.layout.names), func(name string) bool {
			return !table.Mentioned(&r.log.Settings, name) || table.Find(slices.Concat(builtinColumns(), r.Fields, r.Texts), name) >= 0
		})
		r.Texts = append(r.Texts, r.extra...)
	}
	r.locate()
	if r.layout.note != "" {
		r.log.Notef("%s", r.layout.note)
	}
	if _, given := r.log.Columns["size"]; r.at.size < 0 && r.at.resources < 0 && !given {
		r.log.Warnf("no column gives a job's processors, so each takes one; name it with --column size=NAME, or export the log with %s", sacctCommand)
	}
	if !r.hasTimes() {
		r.log.Advice = "it lacks Submit, Start or End; export it with " + sacctCommand
	}
	return r.eachLine(f, r.line)
}

func (r *sacct) locate() {
	find := func(names ...string) int {
		for _, name := range names {
			if i := table.Find(r.layout.names, name); i >= 0 {
				return i
			}
		}
		return -1
	}
	r.at = sacctColumns{
		id: find("JobID", "JobIDRaw"), name: find("JobName"), state: find("State"), nodes: find("NodeList"),
		partition: find("Partition"), user: find("User", "UID"), account: find("Account", "Group"),
		submit: find("Submit", "Eligible"), eligible: find("Eligible"), start: find("Start"), end: find("End"), elapsed: find("ElapsedRaw", "Elapsed"),
		size: find("NCPUS", "AllocCPUS", "ReqCPUS"), resources: find("AllocTRES", "ReqTRES"),
		limit: find("Timelimit"), limitMinutes: find("TimelimitRaw"), priority: find("Priority"),
	}
	for _, name := range r.extra {
		r.at.extra = append(r.at.extra, find(name))
	}
}

func (r *sacct) hasTimes() bool {
	return r.at.submit >= 0 && r.at.start >= 0 && max(r.at.end, r.at.elapsed) >= 0
}

func (r *sacct) cell(i int) []byte {
	if i < 0 {
		return nil
	}
	return input.Trim(r.words[i])
}

func (r *sacct) line(line []byte) error {
	if r.layout.isHeading(line) {
		return nil
	}
	if r.words = r.layout.split(r.words, line, r.file.Raw); len(r.words) != len(r.layout.names) {
		if len(r.words) > len(r.layout.names) {
			r.log.Warnf("some rows have a %c inside a name, so their columns cannot be told apart; export the log with %s", r.layout.separator, sacctCommand)
		}
		return r.skip(wrongFieldCount)
	}
	submit, start, end := instantOf(r.cell(r.at.submit)), instantOf(r.cell(r.at.start)), instantOf(r.cell(r.at.end))
	state := r.cell(r.at.state)
	if r.at.end < 0 && !hasPrefix(state, "RUNNING") {
		end = start.Add(value.Float(secondsOf(r.cell(r.at.elapsed))))
	}
	switch {
	case r.isStep():
		return r.skip("a step of a job")
	case !r.hasTimes():
		return r.skip("a job without times")
	case !submit.Known():
		return r.skip(sink.Unreadable)
	case !start.Known():
		return r.skip(sink.NeverStarted)
	case !end.Known():
		return r.skip(sink.Unfinished)
	// A job that is cancelled in the queue gets that moment as its start.
	case hasPrefix(r.cell(r.at.nodes), "None assign"), r.at.nodes < 0 && start == end && hasPrefix(state, "CANCELLED"):
		return r.skip(sink.NeverStarted)
	}
	service, limit := end.Minus(start), secondsOf(r.cell(r.at.limit))
	if r.at.limit < 0 {
		limit = 60 * value.FloatOr(r.cell(r.at.limitMinutes))
	}
	state, _ = cut(state, ' ')
	r.cells(r.cell(r.at.account), state)
	for _, i := range r.at.extra {
		r.texts = append(r.texts, r.cell(i))
	}
	return r.add(job{
		arrival: submit, service: service, wait: start.Minus(submit), id: r.cell(r.at.id), class: r.cell(r.at.partition), name: r.cell(r.at.user), texts: r.texts,
		fields: r.numbers(r.processors(), estimate(limit, service), limit,
			known(instantOf(r.cell(r.at.eligible)).Minus(submit)), value.FloatOr(r.cell(r.at.priority))),
	})
}

// isStep also knows the steps whose id was cut before its dot to fit a column.
func (r *sacct) isStep() bool {
	id := r.cell(r.at.id)
	if bytes.IndexByte(id, '.') >= 0 {
		return true
	}
	blank := func(i int) bool { return i >= 0 && len(r.cell(i)) == 0 }
	name := string(r.cell(r.at.name))
	return (r.at.id < 0 || bytes.HasSuffix(id, []byte("+"))) &&
		(blank(r.at.partition) || blank(r.at.user) || r.at.partition < 0 && (name == "batch" || name == "extern"))
}

func (r *sacct) processors() float64 {
	text := r.cell(r.at.size)
	if r.at.size < 0 {
		text = setting(r.cell(r.at.resources), "cpu=")
	}
	if thousands, ok := bytes.CutSuffix(text, []byte("K")); ok {
		return positive(math.Round(1024 * value.FloatOr(thousands)))
	}
	return positive(value.FloatOr(text))
}
