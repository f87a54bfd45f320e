package solve

import (
	"cmp"
	"slices"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/network"
)

// use returns the plain steps that stand for a visit to a device.
func (w *rewriter) use(s network.Use) []network.Step {
	st := w.stations[s.Station]
	if !w.plain[s.Station] {
		return []network.Step{s}
	}
	if f, ok := st.Device.(device.FileProcessor); ok {
		return []network.Step{request(st.Name, f)}
	}
	d, isDisk := st.Device.(device.Disk)
	given := workOf(s, st)
	work := fixed(given, 0)
	if work == nil || !given.Given() && (!isDisk || d.Rate > 0 || d.Bus != "") {
		w.failed = true
		return nil
	}
	speed := st.Speed.Or(1)
	switch d := st.Device.(type) {
	case device.CPU:
		perWork, fixedPart := w.switching(st, d)
		s.Service = network.Draw{Dist: stretch(work, perWork/speed, fixedPart)}
	case device.Bus:
		s.Service = network.Draw{Dist: stretch(work, 1/d.Bandwidth/speed, d.Overhead/speed+w.lostTurn(st.Name))}
	case device.Disk:
		return w.access(s, st, d, work)
	}
	return []network.Step{s}
}

// switching returns a CPU's time for each unit of pure service, and for each visit.
func (w *rewriter) switching(st *network.Station, d device.CPU) (perService, perVisit float64) {
	if w.view != atWorst || d.Switch == 0 {
		return 1, d.Switch
	}
	rule, slice := st.Discipline, cmp.Or(d.Slice, inf)
	switch name := rule.String(); {
	case name == "round_robin" || name == "feedback":
		slice = slices.Min(append([]float64{slice, cmp.Or(rule.Quantum, inf)}, rule.Slices...))
	case !rule.Preemptive():
		return 1 + d.Switch/slice, d.Switch
	case !slices.Contains([]string{preemptivePriority, lastFirst, "srpt", "edf"}, name):
		return 1, inf
	}
	// An arrival, and under feedback the end of a slice, may interrupt one job.
	return 1 + 2*d.Switch/slice, 2 * d.Switch
}

// lostTurn returns how long a transfer can leave the bus idle and yet hold up a
// disk, which has missed it and waits for the next revolution.
func (w *rewriter) lostTurn(bus string) float64 {
	longest := 0.0
	if w.view == atWorst {
		for _, st := range w.disksOn(bus) {
			if d, _ := st.Device.(device.Disk); d.Reconnect {
				longest = max(longest, d.Rotation/st.Speed.Or(1))
			}
		}
	}
	return longest
}

// access returns the steps of one request to a disk.
func (w *rewriter) access(s network.Use, st *network.Station, d device.Disk, size dist.Distribution) []network.Step {
	speed := st.Speed.Or(1)
	position := (d.Overhead + w.positioning(d, s.Address.Given() || st.Address.Given())) / speed
	s.Address = network.Draw{}
	if d.Bus == "" {
		s.Service = network.Draw{Dist: stretch(size, d.Transfer(1)/speed, position)}
		return []network.Step{s}
	}
	on := w.stations[d.Bus]
	bus, _ := on.Device.(device.Bus)
	transfer := bus.Time(dist.Mean(size), d.Rate*speed/on.Speed.Or(1)) / on.Speed.Or(1)
	takes := func(time float64) network.Draw { return network.Draw{Dist: dist.Constant{Value: time}} }
	if w.view == atBest {
		s.Service = takes(position + transfer)
		return []network.Step{s, network.Use{Station: d.Bus, Service: takes(0)}}
	}
	s.Service = takes(position)
	return []network.Step{s, network.Use{Station: d.Bus, Service: takes(transfer + w.lostTurn(d.Bus))}}
}

// positioning returns the least or the greatest mean time of a seek and a rotation.
func (w *rewriter) positioning(d device.Disk, addressed bool) float64 {
	const maxCylinders = 1 << 20
	var seek, rotation float64
	if w.view == atWorst {
		seek, rotation = d.Seek(d.Cylinders-1), d.Rotation
	}
	if d.Order == "scan" {
		seek *= 2 // by way of the edge
	}
	if d.Bytes == 0 || d.Rate == 0 {
		rotation = d.Rotation / 2 // the angle is random
	}
	if !addressed && !d.Sorted() && d.Cylinders <= maxCylinders {
		seek = 0
		for n, distance := float64(d.Cylinders), 1; distance < d.Cylinders; distance++ {
			seek += 2 * (n - float64(distance)) / (n * n) * d.Seek(distance)
		}
	}
	return seek + rotation
}
