package solve

import (
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/sim/network"
)

// A centre is a station or a pool.
type centre struct {
	name    string
	station *network.Station // nil for a pool
	size    float64          // the servers or units that utilization is a share of
	sites   []*site

	speed float64 // NaN if it varies, unless by pace
	// pace is the speed with so many jobs present, if it depends on nothing else.
	// The times at the sites are then those at speed 1.
	pace func(jobs int) float64

	servers  float64 // how many jobs it serves at once; for a pool, if all ask alike
	capacity float64 // how many may be present
	queued   bool    // a job can have to wait, or be lost
	// rule is the discipline, under its plainest name: priority among equals is "fcfs".
	rule string
}

func (k *centre) String() string {
	if k.station == nil {
		return fmt.Sprintf("pool %q", k.name)
	}
	return fmt.Sprintf("station %q", k.name)
}

// The disciplines that the methods tell apart.
const (
	fcfs               = "fcfs"
	sharing            = "ps"
	weightedSharing    = "weighted ps"
	lastFirst          = "lcfs_preemptive"
	priority           = "priority"
	preemptivePriority = "priority_preemptive"
	urgency            = "urgency"
	preemptiveUrgency  = "urgency_preemptive"
	loss               = "loss"
)

// conserving reports whether a discipline is known to lose no work, and to keep
// every server busy while a job waits.
func conserving(rule string) bool {
	return slices.Contains([]string{
		fcfs, sharing, lastFirst, priority, preemptivePriority, urgency, preemptiveUrgency,
		"lcfs", "random", "turns", "round_robin", "sjf", "srpt", "edf", "feedback", "service_ratio",
	}, rule)
}

// blind reports whether the order of service never interrupts a job, and looks
// at neither its class nor its length. Mean waits are then those of fcfs.
func (k *centre) blind() bool { return k.rule == fcfs || k.rule == "lcfs" || k.rule == "random" }

// symmetric reports whether the queue lengths depend on mean service times alone.
func (k *centre) symmetric() bool { return k.rule == sharing || k.rule == lastFirst && k.servers == 1 }

// memoryless fails unless every visit takes an exponential time of one mean.
func (k *centre) memoryless() error {
	for _, t := range k.sites {
		if !exponential(t.time) {
			return fmt.Errorf("the service at %v (%s) is not exponential", k, k.rule)
		}
		if !near(t.mean, k.sites[0].mean) {
			return fmt.Errorf("the visits to %v (%s) differ in their mean service", k, k.rule)
		}
	}
	return nil
}

// serves fails unless the discipline is one that a method is made for.
func (k *centre) serves(suits bool) error {
	if suits {
		return nil
	}
	return fmt.Errorf("the discipline at %v is %s", k, k.rule)
}

func (k *centre) oneServer() error {
	if k.servers == 1 {
		return nil
	}
	return fmt.Errorf("%v serves %v jobs at once", k, k.servers)
}

func (s *system) addCentres() {
	for i := range s.model.Stations {
		st := &s.model.Stations[i]
		k := &centre{name: st.Name, station: st, size: st.Servers.Or(1), speed: st.Speed.Or(1), capacity: st.Capacity.Or(inf), rule: st.Discipline.String()}
		if k.pace = paceOf(st); k.pace != nil {
			k.speed = 1
		}
		s.addCentre(k)
	}
	for _, p := range s.model.Pools {
		s.addCentre(&centre{name: p.Name, size: p.Size.Or(1), capacity: inf, rule: p.Admission})
	}
}

func (s *system) addCentre(k *centre) {
	k.servers = k.size
	// Among jobs that all ask for as many units, these admit in order of arrival.
	if k.rule == "" || k.station == nil && (k.rule == "first_fit" || k.rule == "easy") {
		k.rule = fcfs
	}
	if !conserving(k.rule) && k.rule != loss {
		s.note("discipline "+k.rule, "the discipline at %v is %s", k, k.rule)
	}
	s.centres, s.named[k.name] = append(s.centres, k), k
}

// classify works out where jobs can wait or be lost, once the sites are known.
func (s *system) classify() {
	s.centres = slices.DeleteFunc(s.centres, func(k *centre) bool { return len(k.sites) == 0 })
	for _, k := range s.centres {
		most := k.reach()
		if most <= k.capacity {
			k.capacity = inf
		}
		instant := !slices.ContainsFunc(k.sites, func(t *site) bool { return t.hold() || t.mean > 0 })
		k.queued = most > k.size*(1+1e-12) && !instant || most > k.capacity
		k.rule = s.plainRule(k)
		k.settlePace(most)
	}
	if !slices.ContainsFunc(s.centres, func(k *centre) bool { return k.pace != nil }) {
		s.features = slices.DeleteFunc(s.features, func(f feature) bool { return f.key == paced })
	}
	for _, k := range s.queues() {
		if k.station == nil && !s.likeStation(k) {
			s.note(pooled, "jobs can have to wait for %v", k)
		}
		if k.capacity < inf || k.rule == loss {
			s.note(lossy, "%v can turn jobs away", k)
		}
	}
}

// plainRule returns the simplest discipline that serves the centre's jobs as its own does.
func (s *system) plainRule(k *centre) string {
	alike := func(trait func(*network.Class) float64) bool {
		first := trait(&s.model.Classes[k.sites[0].class])
		return !slices.ContainsFunc(k.sites, func(t *site) bool { return trait(&s.model.Classes[t.class]) != first })
	}
	oneClass := !slices.ContainsFunc(k.sites, func(t *site) bool { return t.class != k.sites[0].class })
	sameUrgency := alike(func(c *network.Class) float64 { return c.Urgency.Or(inf) })
	switch {
	case (k.rule == priority || k.rule == preemptivePriority) && alike(func(c *network.Class) float64 { return c.Priority.Or(0) }),
		k.rule == urgency && sameUrgency,
		k.rule == preemptiveUrgency && sameUrgency && oneClass:
		return fcfs
	case k.rule == sharing && !alike(func(c *network.Class) float64 { return c.Weight.Or(1) }):
		return weightedSharing
	}
	return k.rule
}
