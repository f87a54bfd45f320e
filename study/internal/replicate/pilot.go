package replicate

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/stats"
)

// The pilots have streams of their own.
const (
	warmUpPilot   = -1
	overloadPilot = -2
)

const (
	pilotShare     = 10 // a replication is at least so many times as long as the pilot
	minPilotJobs   = 200
	minPilotVisits = 800
	// The first round of a run to a precision stays below the cap.
	maxPilotVisits = maxVisits / (2 * pilotShare * fewReplications)
	// A pilot beyond this makes replications costly.
	cheapPilotVisits = 20_000
)

// prepare settles the warm-up and the number of replications, and returns the
// length of the first round.
func (s *simulation) prepare(ctx context.Context) (length float64, err error) {
	length = cmp.Or(float64(s.Jobs), s.Duration, math.Inf(1))
	var p pilot
	var known bool
	if s.Settle != nil {
		s.warmUp, known = s.Settle()
	}
	switch given := known || s.WarmUp.Defined() || s.WarmUpJobs.Defined(); {
	case s.overload.found():
	case !s.fixed() || !given && !s.traits.timed:
		p, err = s.runPilot(ctx, length/pilotShare)
	}
	if !s.fixed() {
		// Whole batches keep the rounds of a single replication even.
		length = batches * math.Ceil(pilotShare*max(p.length, minPilotJobs)/batches)
		if s.overload.found() {
			length = overloadedJobs
		}
	}
	if s.Replications == 0 {
		s.Replications, s.optional = fewReplications, true
		if !s.fixed() && p.visits <= cheapPilotVisits && !s.overload.found() {
			s.Replications = manyReplications
		}
	}
	s.chooseWarmUp(p, length, known)
	return length, err
}

func (s *simulation) chooseWarmUp(p pilot, length float64, known bool) {
	how := "as given"
	switch {
	case s.WarmUpJobs.Defined():
		s.warmUp = network.Limit{Jobs: int64(s.WarmUpJobs.Float())}
	case s.WarmUp.Defined():
		s.warmUp = network.Limit{Time: s.WarmUp.Float()}
	case known:
		how = "as the model needs"
	case s.traits.timed:
		how = "since the model depends on the time"
	case s.overload.found():
		s.warmUp, how = s.limit(network.Limit{}, length/pilotShare), "a tenth of the length"
	default:
		how = fmt.Sprintf("by MSER-5 on a pilot of %s", jobs(p.jobs))
		if s.warmUp = p.cut; s.Duration > 0 {
			s.warmUp.Jobs = 0
		} else {
			s.warmUp.Time = 0
		}
	}
	amount := "none"
	if s.warmUp.Jobs > 0 {
		amount = jobs(s.warmUp.Jobs)
	} else if s.warmUp.Time > 0 {
		amount = fmt.Sprintf("until time %.6g", s.warmUp.Time)
	}
	s.note("warm-up: %s, %s", amount, how)
}

// A pilot is what a short run of its own showed of the start of a model.
type pilot struct {
	length, visits float64
	jobs           int64
	cut            network.Limit // the end of the warm-up, both in jobs and in time
}

// runPilot doubles a pilot until it has clearly outlasted its transient, or has
// reached the most that it may.
func (s *simulation) runPilot(ctx context.Context, most float64) (pilot, error) {
	var p pilot
	if s.Duration == 0 {
		if most = math.Floor(most); most < 1 {
			return p, nil
		}
	}
	series := &series{width: 1}
	r, err := s.start(ctx, warmUpPilot, series.observe)
	if err != nil {
		return p, err
	}
	if p.length = most / 8; !s.fixed() || s.Duration == 0 && p.length < minPilotJobs {
		p.length = min(minPilotJobs, most)
	}
	r.watch = func() error {
		if s.Progress != nil {
			s.Progress("finding the warm-up", s.share(r, 0, p.length))
		}
		return ctx.Err()
	}
	for ; ; p.length = min(2*p.length, most) {
		overload, err := r.advance(s.limit(network.Limit{}, p.length))
		if s.overload.stoppedBy(overload); overload != nil || err != nil || r.Ended() {
			return pilot{jobs: r.Completed()}, err
		}
		tally := r.Collect()
		if !s.fixed() {
			if err := s.suspect(ctx, tally, 1); err != nil || s.overload.found() {
				return pilot{}, err
			}
		}
		p.jobs, p.visits = r.Completed(), p.visits+max(Visits(tally), float64(r.Completed()-p.jobs))
		var settled bool
		p.cut, settled = series.cut()
		// Each job and terminal of a large population needs a few turns.
		long := p.jobs >= max(minPilotJobs, 2*max(s.traits.terminals, tally.System.All.Unfinished)) && p.visits >= minPilotVisits
		if long && settled || p.length >= most || !s.fixed() && 2*p.visits > maxPilotVisits {
			return p, nil
		}
	}
}

// A series follows a pilot in slices of equally many completions. When it is
// full, neighbours are merged, so its size is bounded.
type series struct {
	width, filled int64
	response      float64   // summed over the slice being filled
	responses     []float64 // by slice
	ends          []float64
}

const maxSlices = 1000

func (s *series) observe(o network.Outcome) {
	if o.Lost {
		return
	}
	s.response += o.Response
	if s.filled++; s.filled < s.width {
		return
	}
	s.responses, s.ends = append(s.responses, s.response), append(s.ends, o.End)
	s.response, s.filled = 0, 0
	if len(s.ends) == maxSlices {
		for i := range maxSlices / 2 {
			s.responses[i], s.ends[i] = s.responses[2*i]+s.responses[2*i+1], s.ends[2*i+1]
		}
		s.responses, s.ends, s.width = s.responses[:maxSlices/2], s.ends[:maxSlices/2], 2*s.width
	}
}

// cut returns the end of the warm-up. MSER-5 looks at the responses and at the
// times between completions, since a start can show in either alone. It is known
// to cut early, so the later of its two cuts is doubled.
func (s *series) cut() (cut network.Limit, settled bool) {
	gaps := make([]float64, len(s.ends))
	last := 0.0
	for i, end := range s.ends {
		gaps[i], last = end-last, end
	}
	first, calm := stats.WarmUp(rounded(s.responses))
	second, even := stats.WarmUp(rounded(gaps))
	if n := 2 * max(first, second); n > 0 {
		cut = network.Limit{Jobs: int64(n) * s.width, Time: s.ends[n-1]}
	}
	// A subject that tells of no jobs has no series to settle.
	return cut, calm && even || len(s.ends) == 0
}

// rounded drops the last digits, whose noise MSER would take for a trend in a
// series that is otherwise constant.
func rounded(list []float64) []float64 {
	short := make([]float64, len(list))
	for i, x := range list {
		short[i] = math.Float64frombits((math.Float64bits(x) + 1<<27) &^ (1<<28 - 1))
	}
	return short
}
