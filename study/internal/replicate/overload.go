package replicate

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

const (
	overloadedJobs = 20_000 // in each replication of an overloaded model, unless given
	// A pile this high that has kept pace with the time is overload.
	certainPile    = 20_000
	maxProbeVisits = 20_000_000
)

// overload is what is known of queues that grow without end.
type overload struct {
	causes map[string]string // by resource

	// The probe is a run that goes on for as long as its queues keep growing.
	probe        *replica
	visits, pile float64
	levelled     bool // a high pile has stopped growing
	doublings    int  // of the pile, in a row, as the time doubled
}

func (o *overload) found() bool { return len(o.causes) > 0 }

// within reports whether a resource is overloaded, or one of its parts.
func (o *overload) within(resource string) bool {
	for name := range o.causes {
		if name == resource || strings.HasPrefix(name, resource+".") {
			return true
		}
	}
	return false
}

func (o *overload) add(resource, cause string) {
	if o.causes == nil {
		o.causes = map[string]string{}
	}
	if o.causes[resource] == "" {
		o.causes[resource] = cause
	}
}

func (o *overload) know(loads map[string]float64) {
	for resource, load := range loads {
		if load < 1000 {
			o.add(resource, fmt.Sprintf("it is offered %s%% of its capacity", result.Of(math.Round(1000*load)/10)))
		} else {
			o.add(resource, "it is offered over a thousand times its capacity")
		}
	}
}

func (o *overload) stoppedBy(e *network.OverloadError) {
	if e != nil {
		o.add(e.Resource, pileCause(int64(e.Jobs), e.Time))
	}
}

func pileCause(pile int64, time float64) string {
	return fmt.Sprintf("%s had piled up there by time %.6g", jobs(pile), time)
}

// suspect looks for overload if some queue has grown by more than chance would
// make it. Growth alone proves nothing, as a stable queue at high load also grows
// for a long time, so the probe goes on until it is sure either way.
func (s *simulation) suspect(ctx context.Context, t *network.Tally, replications int) (err error) {
	o, n := &s.overload, float64(replications)
	if o.found() || o.levelled || s.Model == nil || s.traits.timed {
		return nil
	}
	if pile, _ := s.pile(t, n, true); pile == 0 {
		return nil
	}
	if o.probe == nil {
		if o.probe, err = s.start(ctx, overloadPilot, nil); err != nil {
			return err
		}
	}
	span, budget := t.Duration/n, max(maxProbeVisits, 2*Visits(t)/n)
	for until := max(span/8, 2*o.probe.Now()); until > 0 && until <= math.MaxFloat64; until *= 2 {
		if o.found() || o.levelled || o.visits > budget || until > 2*span && o.pile == 0 {
			break
		}
		stop, err := o.probe.advance(network.Limit{Time: until})
		if o.stoppedBy(stop); stop != nil || err != nil {
			return err
		}
		stretch := o.probe.Collect()
		o.visits += Visits(stretch)
		o.look(s.pile(stretch, 1, false))
	}
	return nil
}

// pile returns the jobs that wait in each replication at places with no limit
// on their room, and the worst of those places. It counts only the places where
// the queue, or else its growth, is beyond what chance would make it.
func (s *simulation) pile(t *network.Tally, replications float64, growth bool) (pile float64, worst *network.Usage) {
	most := 0.0
	for i := range len(t.Stations) + len(t.Pools) {
		u, _, bounded := s.resource(t, i)
		if bounded {
			continue
		}
		waiting := float64(u.All.Unfinished)
		if growth {
			waiting -= float64(u.All.Inherited)
		}
		waiting = waiting/replications - u.Capacity/t.Duration - float64(s.traits.terminals)
		if waiting > 5+math.Sqrt(float64(u.Arrivals)/replications) {
			if pile += waiting; waiting > most {
				worst, most = u, waiting
			}
		}
	}
	return pile, worst
}

// resource returns the tally of a station or, past those, of a pool, with its
// discipline and whether its room is limited.
func (s *simulation) resource(t *network.Tally, i int) (u *network.Usage, rule string, bounded bool) {
	m := cmp.Or(s.Model, new(network.Model))
	if pool := i - len(t.Stations); pool >= 0 {
		if pool < len(m.Pools) {
			rule = m.Pools[pool].Admission
		}
		return &t.Pools[pool], rule, false
	}
	u = &t.Stations[i]
	// The parts of a file processor follow the stations, and share its room.
	if i >= len(m.Stations) {
		i = slices.IndexFunc(m.Stations, func(whole network.Station) bool { return strings.HasPrefix(u.Name, whole.Name+".") })
	}
	if i < 0 {
		return u, "", false
	}
	return u, m.Stations[i].Discipline.String(), !math.IsInf(m.Stations[i].Capacity.Or(math.Inf(1)), 1)
}

// look takes in the pile of the probe, whose time has just doubled.
func (o *overload) look(pile float64, worst *network.Usage) {
	before := o.pile
	if o.pile = pile; pile > 1.5*before && pile < 3*before {
		o.doublings++
	} else {
		o.doublings = 0
	}
	if pile >= certainPile && o.doublings >= 3 {
		o.add(worst.Name, pileCause(worst.All.Unfinished, o.probe.Now())+", and their number keeps pace with the time")
	}
	o.levelled = before > certainPile/10 && pile < 1.1*before
}

// markUnbounded works out which figures have no steady state, and warns of them.
func (s *simulation) markUnbounded() {
	t := s.Sample.Total()
	s.Overloaded, s.unbounded = true, map[[2]string]bool{{result.All, result.System}: true}
	for _, resource := range slices.Sorted(maps.Keys(s.overload.causes)) {
		s.warn("%s is overloaded: %s. Waits, responses and queues that grow without end have no steady state, and are left out; "+
			"lower the load or add capacity", resource, s.overload.causes[resource])
	}
	for i := range len(t.Stations) + len(t.Pools) {
		u, rule, _ := s.resource(t, i)
		grown := float64(u.All.Unfinished - u.All.Inherited)
		if !s.overload.within(u.Name) && grown <= 3*math.Sqrt(float64(u.Arrivals)*float64(s.Replications)) {
			continue
		}
		s.unbounded[[2]string{result.All, u.Name}] = true
		for k, class := range u.ByClass {
			// Under priorities, a class that stays far less long than the others is spared.
			if class != nil && !(strings.HasPrefix(rule, "priority") && stay(class) < stay(&u.All)/20) {
				s.unbounded[[2]string{t.Classes[k], u.Name}], s.unbounded[[2]string{t.Classes[k], result.System}] = true, true
			}
		}
	}
	if s.traits.becomes || s.overload.causes[result.System] != "" {
		for _, class := range t.Classes {
			s.unbounded[[2]string{class, result.System}] = true
		}
	}
}

// stay returns the time spent for each job that came.
func stay(t *network.Totals) float64 { return t.Present / float64(t.Completions+t.Lost+t.Unfinished) }

// Unbounded reports whether a figure has no steady state because of overload.
func (o *Outcome) Unbounded(key tabulate.Key) bool {
	if !o.unbounded[[2]string{key.Class, key.Resource}] {
		return false
	}
	return slices.ContainsFunc([]string{"wait_", "response_", "jobs_", "queue_", "slowdown_", "miss_"},
		func(prefix string) bool { return strings.HasPrefix(key.Metric, prefix) })
}
