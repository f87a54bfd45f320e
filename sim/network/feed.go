package network

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim"
)

// A feed brings the jobs of a [Source] into a run.
type feed struct {
	source     Source
	next       Record
	read       int64 // records brought in
	unfinished int64
	exhausted  bool
	labelled   bool
	width      int
	routes     []feedRoute // by the record's class
}

// A feedRoute is the class whose steps a record takes, and the one it is counted as.
type feedRoute struct {
	class   *class
	label   int32
	lender  *class // a class without steps that the record names, and takes its traits from
	untyped bool   // only its urgency tells the record's type
}

// serviceField is where a measured job keeps its service. The source's fields follow it.
const serviceField = 0

// connect decides where the records of each class go.
func (r *Run) connect(source Source) error {
	var takers []*class
	var names []string
	for _, c := range r.classes {
		if c.traced {
			takers, names = append(takers, c), append(names, c.name)
		}
	}
	f, labels := &r.feed, source.Classes()
	f.source, f.labelled, f.width = source, len(labels) > 0, len(source.Fields())
	switch {
	case len(takers) == 0:
		return &ModelError{Problem: "no class takes its jobs from the trace; leave out a class's arrivals, or give its terminals `jobs: trace`"}
	case len(labels) > maxClasses:
		return fmt.Errorf("the trace has %d classes, and the limit is %d; group them, or take the class from another column", len(labels), maxClasses)
	case !f.labelled && len(takers) > 1:
		return fmt.Errorf("the trace has no class column to share its jobs among %s; add one", strings.Join(names, ", "))
	case !f.labelled:
		f.routes = []feedRoute{{class: takers[0], label: takers[0].index, untyped: slices.Contains(source.Fields(), "urgency")}}
	}
	named := map[string]*class{}
	for _, c := range r.classes {
		named[c.name] = c
	}
	for _, label := range labels {
		route, c := feedRoute{class: takers[0], label: int32(len(r.labels))}, named[label]
		switch {
		case c != nil && c.traced:
			route.class, route.label = c, c.index
		case len(takers) > 1:
			return fmt.Errorf("the trace has jobs of class %q, but only %s take jobs from it; add that class", label, strings.Join(names, ", "))
		case c != nil:
			route.label = c.index
		default:
			r.labels = append(r.labels, label)
		}
		if c != nil && c.stepless {
			route.lender = c
		}
		f.routes = append(f.routes, route)
	}
	r.fieldNames = append([]string{serviceField: "service"}, source.Fields()...)
	return nil
}

// fetch reads the next record, and reports whether there is one.
func (r *Run) fetch() bool {
	f := &r.feed
	err := f.source.Read(&f.next)
	if !f.labelled {
		f.next.Class = 0
	}
	switch {
	case err == nil && uint(f.next.Class) < uint(len(f.routes)) && len(f.next.Fields) == f.width:
		return true
	case err == nil:
		r.fail(fmt.Errorf("record %d of the trace does not match the classes and fields of its source", f.read+1))
	case !errors.Is(err, io.EOF):
		r.fail(err)
	}
	f.exhausted = true
	return false
}

// expectRecord schedules the arrival of the next record.
func (r *Run) expectRecord() {
	f := &r.feed
	switch {
	case !r.fetch():
		r.endIfDrained()
	case f.next.Arrival >= r.clock.Now() && f.next.Arrival < inf:
		r.clock.At(f.next.Arrival, sim.Arrival, recordArrival.of(0))
	default:
		r.fail(fmt.Errorf("record %d of the trace arrives at %v, with the clock at %v; sort the trace by arrival", f.read+1, f.next.Arrival, r.clock.Now()))
	}
}

// bringIn makes a job of the record last fetched. It is j, if a terminal has kept that.
func (r *Run) bringIn(j *job) {
	f, fresh := &r.feed, j == nil
	if fresh {
		j = r.newJob()
		for i := serviceField + 1 + f.width; i < len(j.fields); i++ {
			j.fields[i] = math.NaN()
		}
	}
	route := &f.routes[f.next.Class]
	r.arrive(j)
	j.fields[serviceField] = f.next.Service
	for i, x := range f.next.Fields {
		j.fields[serviceField+1+i] = x
	}
	j.record = f.read
	f.read++
	f.unfinished++
	if !j.typical || j.class != route.class || j.origin != route.label {
		r.describeRecord(j, route, fresh)
	}
	r.advance(j, route.class.first)
}

func (r *Run) describeRecord(j *job, route *feedRoute, fresh bool) {
	if j.enrol(route.class, route.label); route.untyped {
		j.Type = -1
	}
	r.describe(j, route.class, fresh)
	if route.lender != nil {
		r.describe(j, route.lender, fresh)
	}
	j.typical = !route.class.varied && route.lender == nil
}

// submitRecord lets a terminal submit the next record. The run ends when one finds none.
func (r *Run) submitRecord(j *job) {
	if r.fetch() {
		r.bringIn(j)
	} else {
		r.ended, r.stop = true, true
	}
}

func (r *Run) endIfDrained() {
	if r.feed.exhausted && r.feed.unfinished == 0 {
		r.ended, r.stop = true, true
	}
}
