package network

import (
	"fmt"

	"github.com/lindley-sim/lindley/sim"
)

// The guard ends a run that would otherwise never end, or would fill the memory.
const (
	eventsPerLook = 1 << 14
	// Events at one instant, beyond what the jobs present account for.
	maxTimelessEvents = 20_000_000
	// Events without a completion, while waiting for a number of them.
	maxFruitlessEvents = 300_000_000
	// Jobs lost before any has completed, likewise.
	maxAllLost = 200_000
	// Jobs waiting beyond those of terminals. A trace is finite, so it may queue more.
	maxWaiting       = 200_000
	maxTracedWaiting = 5_000_000
	// Jobs in the system beyond those of terminals, waiting or not.
	maxPresent = 5_000_000
)

type guard struct {
	terminals  int
	maxWaiting int
	nested     bool // some job asks for a pool while it holds one

	now                 float64
	read, progress      int64
	timeless, fruitless int
}

// An OverloadError says that jobs arrive faster than a resource serves them.
type OverloadError struct {
	Resource string
	Jobs     int // present there
	Time     float64
}

func (e *OverloadError) Error() string {
	return fmt.Sprintf("%s is overloaded: %d jobs had piled up there by time %.6g; lower the load or add capacity", e.Resource, e.Jobs, e.Time)
}

func errTimelessLoop(class string, now float64) error {
	return &ModelError{"class", class, fmt.Sprintf(
		"its jobs go round a loop that takes no time, so the clock is stuck at %.6g; give the loop a service, delay or think time above 0", now)}
}

func (g *guard) setUp(m *Model) {
	g.maxWaiting = maxWaiting
	for i := range m.Classes {
		c := &m.Classes[i]
		if c.Terminals != nil {
			g.terminals += c.Terminals.Count
		} else if c.Traced() {
			g.maxWaiting = maxTracedWaiting
		}
		EachStep(c.Steps, func(outer Step) {
			if hold, ok := outer.(Hold); ok {
				EachStep(hold.Steps, func(inner Step) {
					_, holds := inner.(Hold)
					g.nested = g.nested || holds
				})
			}
		})
	}
}

// inspect looks at the run between stretches of events.
func (r *Run) inspect() {
	g := &r.guard
	if r.untilLook > 0 {
		return
	}
	r.untilLook = eventsPerLook
	if r.watch != nil {
		if err := r.watch(); err != nil {
			r.fail(err)
		}
	}
	r.rewind()
	g.timeless += eventsPerLook
	if r.Now() != g.now || r.feed.read != g.read {
		g.now, g.read, g.timeless = r.Now(), r.feed.read, 0
	}
	g.fruitless += eventsPerLook
	if progress := r.completed + r.feed.read; progress != g.progress || r.horizon != (sim.Handle{}) && r.target == 0 {
		g.progress, g.fruitless = progress, 0
	}
	switch {
	case g.timeless > maxTimelessEvents+10*(g.terminals+r.system.present):
		r.fail(errTimelessLoop(r.busiestClass(), r.Now()))
	case r.completed == 0 && r.target > 0 && r.feed.source == nil && r.arrived-int64(r.system.present) > maxAllLost:
		r.ended, r.stop = true, true
	case g.fruitless > maxFruitlessEvents:
		r.fail(fmt.Errorf("no job has completed in the last %d million events, up to time %.6g; "+
			"see that jobs can finish, or run for a duration instead of a number of jobs", maxFruitlessEvents/1_000_000, r.Now()))
	case r.system.present+r.branches > g.terminals+g.maxWaiting:
		r.findOverload()
	}
}

// busiestClass returns the class of the job that arrived last.
func (r *Run) busiestClass() string {
	var last *job
	for _, j := range r.jobs {
		if j.class != nil && (last == nil || j.number > last.number) {
			last = j
		}
	}
	if last == nil {
		return r.classes[0].name
	}
	return last.class.name
}

func (r *Run) findOverload() {
	worst, most, waiting := &r.system, 0, 0
	note := func(m *meter, n int) {
		if waiting += n; n > most {
			worst, most = m, n
		}
	}
	for _, st := range r.stations {
		note(&st.meter, st.waiting())
	}
	for _, p := range r.pools {
		note(&p.meter, p.present-p.holders)
	}
	note(&r.system, r.gated)
	if g := &r.guard; waiting > g.terminals+g.maxWaiting || r.system.present+r.branches > g.terminals+maxPresent {
		r.findDeadlock()
		r.fail(&OverloadError{worst.name, worst.present, r.Now()})
	}
}

// runDry ends a run in which nothing more will happen.
func (r *Run) runDry() {
	r.ended, r.stop = true, true
	if r.findDeadlock(); r.system.present > 0 {
		r.fail(fmt.Errorf("the model has stalled at time %.6g: %d jobs are left that nothing will ever serve", r.Now(), r.system.present))
	}
}
