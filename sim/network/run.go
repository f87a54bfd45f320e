package network

import (
	"errors"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// Options are the settings of one [Run].
type Options struct {
	// Seed and Replication choose the random streams.
	Seed        uint64
	Replication int
	// Source supplies the jobs of traced classes.
	Source Source
	// Observe, if set, is told of each job as it leaves.
	Observe func(Outcome)
	// Watch, if set, is called every few thousand events. An error from it ends the run.
	Watch func() error
}

// A Run is one replication of a model. It must not be shared between goroutines.
type Run struct {
	clock     sim.Sim[event]
	stop      bool // leave the event loop
	untilLook int  // events until the guard looks
	undecided int
	system    meter
	arrived   int64
	completed int64
	target    int64 // stop at this many completions
	idle      *job
	branches  int // jobs with a parent
	observe   func(Outcome)

	stations []*station
	pools    []*pool
	classes  []*class
	jobs     []*job // by ID, present or idle

	undecidedStations []int32 // in order, from decidedStations on
	decidedStations   int
	undecidedPools    serve.Line[*stock]
	holdings          []*holding // by ID
	idleHoldings      []*holding
	scratchJobs       []*job
	scratchTraits     [traits]float64

	undecidedFollowers serve.Line[follower]
	undecidedGates     serve.Line[*gate]
	quitters           serve.Line[*job]
	gated              int // jobs at an Await
	followers          []follower
	variables          []variable
	controllers        []*controller

	feed       feed
	labels     []string // the classes that jobs are counted as
	fieldNames []string
	origin     float64 // the time at which the clock was last rewound
	rewinding  rewinding
	mirrors    []mirror
	guard      guard
	watch      func() error
	streams    []stream
	collected  float64 // when the stretch began
	horizon    sim.Handle
	until      float64 // the time of the horizon, or 0
	ended      bool
	err        error
}

// Start checks and compiles a model, and returns it empty at time 0 or, if an
// open class is fed by the source, at the first arrival of that.
func Start(m *Model, options Options) (*Run, error) {
	if err := m.Check(); err != nil {
		return nil, err
	}
	r := &Run{observe: options.Observe, watch: options.Watch, untilLook: eventsPerLook}
	c := compiler{
		run: r, model: withParts(m), options: options,
		stations: map[string]*station{}, pools: map[string]*pool{}, streams: map[string]int{},
	}
	if err := c.compile(); err != nil {
		return nil, err
	}
	r.guard.setUp(m)
	r.begin(m)
	return r, r.err
}

// begin schedules the first event of every source of jobs.
func (r *Run) begin(m *Model) {
	if r.feed.source != nil && !r.feed.routes[0].class.closed {
		if r.expectRecord(); r.clock.Len() > 0 {
			r.clock.AdvanceTo(r.clock.Peek())
			r.Collect()
		}
	}
	for _, f := range r.followers {
		f.update(r)
	}
	for _, st := range r.stations {
		st.planFailures(r)
	}
	for i, k := range r.controllers {
		k.timing.begin(r, sim.Timer, controllerDue.of(int32(i)))
	}
	for i, c := range r.classes {
		r.open(c, &m.Classes[i])
	}
}

// Now returns the simulated time.
func (r *Run) Now() float64 { return r.origin + r.clock.Now() }

// Completed returns the number of jobs that have completed since the start.
func (r *Run) Completed() int64 { return r.completed }

// Ended reports whether the run can go no further: every job of the source has
// left, or a terminal has found none to submit, or nothing more will ever happen,
// or it is to complete a number of jobs and has only ever lost them.
func (r *Run) Ended() bool { return r.ended }

// A stream is a random stream and the state that it began in.
type stream struct {
	now   *dist.Stream
	first dist.Stream
}

// Random reports whether anything has been drawn at random so far.
func (r *Run) Random() bool {
	return slices.ContainsFunc(r.streams, func(s stream) bool { return *s.now != s.first })
}

// A Limit ends a stretch of a run at whichever comes first. Both count from the
// start of the run, and 0 means none.
type Limit struct {
	Jobs int64   // completed
	Time float64 // all that happens at this instant is included
}

// Advance runs until the limit, or until the run has ended. How a run is cut
// into stretches does not change its course.
//
// After an error the run cannot go on, though it can still be collected. An
// [*OverloadError] means that a queue has grown past all reason.
func (r *Run) Advance(limit Limit) error {
	if r.err != nil || r.ended || limit.Jobs > 0 && limit.Jobs <= r.completed || limit.Time > 0 && limit.Time < r.Now() {
		return r.err
	}
	if limit.Jobs < 0 || !(limit.Time >= 0) || limit.Jobs == 0 && (limit.Time == 0 || math.IsInf(limit.Time, 1)) && r.feed.source == nil {
		return errors.New("a run without a trace needs a limit above 0 on its jobs or its time")
	}
	r.target, r.stop = limit.Jobs, false
	r.horizon, r.until = sim.Handle{}, limit.Time
	r.setHorizon()
	for !r.stop {
		r.loop()
		r.inspect()
	}
	r.clock.Cancel(r.horizon)
	r.findDeadlock()
	return r.err
}

func (r *Run) setHorizon() {
	if r.until > 0 {
		r.horizon = r.clock.At(max(r.until-r.origin, r.clock.Now()), sim.Arrival, horizon.of(0))
	}
}
