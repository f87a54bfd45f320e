package counters

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

const (
	soleClass = "jobs"
	// maxNames is the most classes, and the most devices, of a table of counts.
	maxNames = 1000
)

// A place is what a count is of: a class, a device, the pair, or with neither the period.
type place struct{ class, device string }

// A sheet is a table of counts, by place and name.
type sheet struct {
	classes, devices []string
	counts           map[place]map[string]float64
}

// newSheet files each number under the place that it describes, whichever row it stands in.
func newSheet(readings []trace.Reading) (*sheet, error) {
	s := &sheet{counts: map[place]map[string]float64{}}
	classless := !slices.ContainsFunc(readings, func(r trace.Reading) bool { return r.Class != "" })
	for _, r := range readings {
		if r.Class != "" && !slices.Contains(s.classes, r.Class) {
			s.classes = append(s.classes, r.Class)
		}
		if r.Device != "" && !slices.Contains(s.devices, r.Device) {
			s.devices = append(s.devices, r.Device)
		}
		if max(len(s.classes), len(s.devices)) > maxNames {
			return nil, fmt.Errorf("there are more than %d classes or devices, which is the limit; group them", maxNames)
		}
		for _, name := range []string{"interval", "jobs", "resident", "terminals", "think", "servers", "operations", "busy", "utilization"} {
			at := place{r.Class, r.Device}
			switch name {
			case "interval":
				at = place{}
			case "servers":
				at.class = ""
			case "jobs", "resident", "terminals", "think":
				if at.device = ""; classless {
					at.class = soleClass
				}
			}
			if x, given := r.Values[name]; given {
				if err := s.put(at, name, x); err != nil {
					return nil, err
				}
			}
		}
	}
	if classless {
		s.classes = []string{soleClass}
	}
	return s, nil
}

func (s *sheet) put(at place, name string, x float64) error {
	if s.counts[at] == nil {
		s.counts[at] = map[string]float64{}
	}
	if old, given := s.counts[at][name]; given && old != x {
		return fmt.Errorf("%s is given as both %v and %v for %s; give it once, for one period, and call a device's own count operations",
			name, old, x, cmp.Or(strings.TrimSpace(at.class+" "+at.device), "the period"))
	}
	s.counts[at][name] = x
	return nil
}

// busy returns the time that one of a device's servers was busy for a class or, with none, for all. It is 0 if unknown.
func (s *sheet) busy(at place) float64 {
	servers := max(1, s.counts[place{device: at.device}]["servers"])
	return cmp.Or(s.counts[at]["busy"], s.counts[at]["utilization"]*s.counts[place{}]["interval"]*servers)
}

func fromCounts(t *trace.Trace) (*study, error) {
	counts, err := newSheet(t.Counters)
	if err != nil {
		return nil, err
	}
	interval := counts.counts[place{}]["interval"]
	if interval == 0 {
		return nil, errors.New("the length of the period is missing; add a column interval")
	}
	s := &study{whole: new(network), basis: "on the period that it is derived from, as there is no other"}
	var names namer
	for _, name := range counts.classes {
		c := counts.counts[place{class: name}]
		if c["jobs"] == 0 {
			return nil, fmt.Errorf("no job of the class %s was completed; add a column jobs with their number", name)
		}
		s.whole.classes = append(s.whole.classes, class{name: names.name(name), throughput: c["jobs"] / interval, present: c["resident"] / interval})
	}
	for _, name := range counts.devices {
		if err := s.addDevice(counts, name, names.name(name)); err != nil {
			return nil, err
		}
	}
	for r, name := range counts.classes {
		if err := s.populate(&s.whole.classes[r], counts.counts[place{class: name}]); err != nil {
			return nil, err
		}
	}
	s.tested = s.whole
	s.predicted, err = s.whole.solve()
	return s, err
}

// addDevice shares a device's busy time among the classes, in proportion to
// their counts. What no class accounts for is overhead, and is shared likewise.
func (s *study) addDevice(counts *sheet, written, name string) error {
	own, interval := counts.counts[place{device: written}], counts.counts[place{}]["interval"]
	var operations, times []float64
	for _, class := range counts.classes {
		at := place{class, written}
		operations, times = append(operations, counts.counts[at]["operations"]), append(times, counts.busy(at))
	}
	busy := cmp.Or(counts.busy(place{device: written}), sum(times))
	shares, counted, what := times, counts.busy(place{device: written}), "busy_time"
	switch {
	case sum(times) > 0:
	case sum(operations) > 0:
		shares, counted, what = operations, own["operations"], "completions"
	case len(counts.classes) == 1:
		shares, counted = []float64{1}, 0
	case busy > 0:
		return fmt.Errorf("no class has any work on %s; add a row with the operations or the busy time of each class there", written)
	}
	if counted > 0 {
		s.balance(name, what, sum(shares), counted, tolerated,
			fmt.Sprintf("the classes account for %s of the %s that the device counted", replay.Figure(sum(shares)), replay.Figure(counted)))
	}
	d := device{name: name, servers: int(min(max(1, own["servers"]), math.MaxInt32))}
	switch d.utilization = busy / interval / float64(d.servers); {
	case busy == 0 && sum(operations)+own["operations"] > 0:
		return fmt.Errorf("%s has operations but no busy time; add a column busy or utilization", written)
	case busy == 0:
		s.notes = append(s.notes, written+" was idle, and is left out")
		return nil
	case d.utilization > 1+tolerated:
		return fmt.Errorf("%s is busy for %.0f%% of the period; give a utilization from 0 to 1 or with %%, times in one unit, and a column servers if it has several",
			written, 100*d.utilization)
	}
	s.whole.devices = append(s.whole.devices, d)
	for r := range s.whole.classes {
		c := &s.whole.classes[r]
		c.demands = append(c.demands, busy*shares[r]/sum(shares)/(c.throughput*interval))
	}
	return nil
}

// populate settles how many jobs a class has, from what is known of it.
func (s *study) populate(c *class, counts map[string]float64) error {
	served := c.throughput * sum(c.demands)
	think, thinks := counts["think"]
	switch c.terminals = counts["terminals"]; {
	case served == 0:
		return fmt.Errorf("the class %s uses no device; add its operations, or take it out", c.name)
	case c.terminals > 0 && c.present > 0 && !thinks:
		c.think = max(0, c.terminals-c.present) / c.throughput // the response time law
	case c.terminals > 0:
		if c.think = think; c.present == 0 {
			c.present = c.terminals - c.throughput*think
		}
	case c.present == 0:
		c.present = served
		s.warnings = append(s.warnings, fmt.Sprintf("nothing says how many jobs of %s were present, so only those in service are counted; add a column resident or terminals", c.name))
	}
	if c.present < served*(1-tolerated) {
		s.warnings = append(s.warnings, fmt.Sprintf("the counts of %s do not add up: %s jobs were in service on average, but only %s present; its jobs may use devices at the same time",
			c.name, replay.Figure(served), replay.Figure(c.present)))
	}
	return nil
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}
