package counters

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

const (
	processor = "cpu"
	// The test solves the network for at most testedStretches parts of the held-out half.
	testedStretches = 24
	// printedJobs is the last digit of a queue that sysstat prints.
	printedJobs = 0.01
)

// A record is each device's readings, in order of time. sysstat counts no
// jobs, so a job is one operation of a disk, with its share of the processor.
type record struct {
	devices []device
	series  [][]trace.Reading
}

func fromSysstat(t *trace.Trace) (s *study, err error) {
	s = &study{notes: []string{"a job is one operation of a disk, with its share of all other work"}}
	r, err := s.gather(t)
	if err != nil {
		return nil, err
	}
	s.whole = r.between(0, 1)
	s.checkLittle(r)
	first, second := r.between(0, 0.5), r.between(0.5, 1)
	if len(r.series[0]) < 4 || !(first.classes[0].throughput > 0 && second.classes[0].throughput > 0) {
		s.tested, s.basis = s.whole, "on the period that it is derived from, which has too little work to hold any out"
		s.predicted, err = s.whole.solve()
		return s, err
	}
	s.fitted, s.tested, s.basis = first, second, "with the demands of the first half, and the jobs present in each interval of the second"
	s.predicted, err = r.predict(first)
	return s, err
}

// gather picks the devices that do work of their own.
func (s *study) gather(t *trace.Trace) (*record, error) {
	byName := map[string][]trace.Reading{}
	for _, reading := range t.Counters {
		byName[reading.Device] = append(byName[reading.Device], reading)
	}
	r, disks, all := new(record), 0, slices.Sorted(maps.Keys(byName))
	var names namer
	var omitted []string
	for _, name := range all {
		series := byName[name]
		d := device{name: name, servers: 1, utilization: mean(series, func(r trace.Reading) float64 { return r.Utilization })}
		switch {
		case math.IsNaN(d.utilization):
			return nil, errors.New("it does not say how busy the disks were; record them with `iostat -x -t 10` or `sar -u -d 10`")
		case name == processor:
			d.servers = max(1, t.Servers)
		case !(d.utilization > 0) || isStacked(name, all):
			omitted = append(omitted, name)
			continue
		default:
			disks++
		}
		d.name = names.name(name)
		r.devices, r.series = append(r.devices, d), append(r.series, series)
	}
	if disks == 0 || !(r.between(0, 1).classes[0].throughput > 0) {
		return nil, errors.New("no disk does any work, so there is nothing to count as a job; record disks and processors together, " +
			"with `iostat -x -t 10` or `sar -u -d 10`, or write a table of counts")
	}
	if len(omitted) > 0 {
		s.notes = append(s.notes, "left out, as idle or as parts or layers of other disks: "+strings.Join(omitted, ", "))
	}
	s.notes = append(s.notes, "a disk is taken to serve one operation at a time; flash and arrays can do more than their %util suggests")
	return r, nil
}

// isStacked reports whether another device counts the same operations: the disk under a volume, or around a partition.
func isStacked(name string, all []string) bool {
	isLayer := func(name string) bool {
		return slices.ContainsFunc([]string{"dm-", "md", "loop", "dev253-", "dev9-", "dev7-"}, func(p string) bool { return strings.HasPrefix(name, p) })
	}
	return slices.ContainsFunc(all, func(other string) bool {
		number, inside := strings.CutPrefix(name, other)
		if other[len(other)-1] <= '9' { // as in nvme0n1p1
			number, inside = strings.CutPrefix(name, other+"p")
		}
		return inside && number != "" && strings.Trim(number, "0123456789") == "" || isLayer(name) && other != processor && !isLayer(other)
	})
}

// mean averages over time, as far as the intervals are known.
func mean(series []trace.Reading, of func(trace.Reading) float64) float64 {
	timed := !slices.ContainsFunc(series, func(r trace.Reading) bool { return !(r.Interval > 0) })
	var total, time float64
	for _, r := range series {
		weight := 1.0
		if timed {
			weight = r.Interval
		}
		total, time = total+weight*of(r), time+weight
	}
	return total / time
}

// between returns the network that was measured from one share of the record to another.
func (r *record) between(from, to float64) *network {
	n, c := &network{devices: slices.Clone(r.devices)}, class{name: "operations"}
	for k, all := range r.series {
		first := min(int(math.Round(from*float64(len(all)))), len(all)-1)
		series, d := all[first:max(first+1, int(math.Round(to*float64(len(all)))))], &n.devices[k]
		d.utilization = mean(series, func(r trace.Reading) float64 { return r.Utilization })
		served := d.utilization * float64(d.servers)
		c.demands = append(c.demands, served)
		// Whoever is served is present, whatever the digits of the queue say.
		if present := mean(series, func(r trace.Reading) float64 { return r.Jobs }); present > served {
			served = present
		}
		if c.present += served; all[0].Device != processor {
			c.throughput += mean(series, func(r trace.Reading) float64 { return r.Throughput })
		}
	}
	for k := range c.demands {
		c.demands[k] /= c.throughput
	}
	n.classes = []class{c}
	return n
}

// predict averages what the fitted network does with the jobs that were present in each stretch of the second half.
func (r *record) predict(fitted *network) (outcome, error) {
	stretches := min(len(r.series[0])/2, testedStretches)
	sum := outcome{throughput: []float64{0}, present: []float64{0}, utilization: make([]float64, len(r.devices))}
	for i := range stretches {
		step := 0.5 / float64(stretches)
		c := fitted.classes[0]
		if c.present = r.between(0.5+float64(i)*step, 0.5+float64(i+1)*step).classes[0].present; c.present == 0 {
			continue
		}
		o, err := (&network{devices: r.devices, classes: []class{c}}).solve()
		if err != nil {
			return sum, err
		}
		sum.throughput[0] += o.throughput[0] / float64(stretches)
		sum.present[0] += o.present[0] / float64(stretches)
		for k, u := range o.utilization {
			sum.utilization[k] += u / float64(stretches)
		}
	}
	return sum, nil
}

// checkLittle holds each disk's queue against its rate and response time.
func (s *study) checkLittle(r *record) {
	for k, series := range r.series {
		counted := mean(series, func(r trace.Reading) float64 { return r.Jobs })
		implied := mean(series, func(r trace.Reading) float64 {
			if r.Throughput == 0 {
				return 0
			}
			return r.Throughput * r.Response
		})
		if counted > 0 && implied >= 0 {
			s.balance(r.devices[k].name, "jobs_mean", implied, counted, near+printedJobs/2/counted,
				fmt.Sprintf("by Little's law its rate and await make a queue of %s, against the recorded %s", replay.Figure(implied), replay.Figure(counted)))
		}
	}
}
