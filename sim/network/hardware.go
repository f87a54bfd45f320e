package network

import (
	"cmp"

	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/internal/drive"
	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// hardware is the device of a station, of which at most one kind is set.
type hardware struct {
	hasDevice bool
	isPart    bool // of a file processor
	cpu       *device.CPU
	bus       *device.Bus
	disk      *disk
	processor *processor

	parts [partKinds]float64 // where the time of service has gone, in this stretch
}

const (
	overheadPart = iota
	seekPart
	rotationPart
	transferPart
	busWaitPart
	switchCount
	partKinds
)

var partNames = [partKinds]string{"overhead_mean", "seek_mean", "rotation_mean", "transfer_mean", "bus_wait_mean", "switches_mean"}

type disk struct {
	device.Disk
	arm    *drive.Arm // nil for flash
	useBus *instruction
}

// addDevice sets up a station's device. It returns the device's own discipline, if it has one.
func (c *compiler) addDevice(st *station, s *Station) serve.Discipline {
	st.hasDevice = s.Device != nil
	switch d := s.Device.(type) {
	case device.CPU:
		st.cpu = &d
	case device.Bus:
		st.bus = &d
	case device.FileProcessor:
		st.processor, st.servers, st.installed = newProcessor(s, d), unlimited, inf
	case device.Disk:
		st.disk = &disk{Disk: d}
		if d.Channels > 0 {
			st.servers, st.installed = d.Channels, float64(d.Channels)
			return nil
		}
		if st.disk.arm = drive.NewArm(d, c.stream("angle")); d.Sorted() {
			return st.disk.arm.Queue()
		}
	}
	return nil
}

func (c *compiler) connectDevice(st *station) {
	if d := st.disk; d != nil && d.Bus != "" {
		d.useBus = &instruction{op: opUse, station: c.stations[d.Bus], next: &instruction{op: opJoin}}
	}
	if p := st.processor; p != nil {
		for _, name := range p.names {
			c.stations[name].isPart = true
			p.parts = append(p.parts, c.stations[name].index)
		}
	}
}

func (st *station) cpuSlice() float64 {
	if st.cpu == nil {
		return inf
	}
	return cmp.Or(st.cpu.Slice, inf)
}

// switchTime returns the cost of giving a core to j, which has just waited so long.
func (st *station) switchTime(j *job, waited float64) float64 {
	goesOn := j.sliced && waited == 0
	if j.sliced = false; st.cpu == nil || goesOn {
		return 0
	}
	st.parts[switchCount]++
	return st.cpu.Switch
}

// typical returns the time of a request at an average distance, as an estimate.
func (d *disk) typical(size float64) float64 {
	return d.Overhead + d.Seek(d.Cylinders/3) + d.Rotation/2 + d.Transfer(size)
}

// position starts a request at a disk. The station's speed scales all its times.
func (r *Run) position(st *station, j *job) {
	d := st.disk
	var seek, rotation float64
	if d.arm != nil {
		seek, rotation = d.arm.Position(&j.Job, float64(r.Now()*st.speed)+d.Overhead)
	}
	j.Mark = [2]float64{seek, rotation}
	time := d.Overhead + seek + rotation
	if d.useBus != nil {
		j.piece = time / st.speed
		j.timer = r.clock.After(j.piece, sim.Timer, inPosition.of(j.ID))
		return
	}
	j.piece = (time + d.Transfer(j.Work)) / st.speed
	j.timer = r.clock.After(j.piece, sim.Completion, queuedEnd.of(j.ID))
}

// transfer takes the bus for a disk whose head is in place. A timer brings it
// here, so that a transfer which ends at this instant has freed the bus.
func (r *Run) transfer(j *job) {
	st := j.at.station
	d := st.disk
	bus := d.useBus.station
	if d.Reconnect && bus.present > 0 {
		revolution := d.Rotation / st.speed
		j.piece += revolution
		j.timer = r.clock.After(revolution, sim.Timer, inPosition.of(j.ID))
		return
	}
	k := r.spawn(j)
	k.Type = int32(len(r.labels)) + st.index
	r.visit(k, d.useBus, bus.bus.Time(j.Work, d.Rate*st.speed/bus.speed))
}

// accountDisk enters where the time of a finished request has gone.
func (st *station) accountDisk(j *job, transfer, busWait float64) {
	st.parts[overheadPart] += st.disk.Overhead / st.speed
	st.parts[seekPart] += j.Mark[0] / st.speed
	st.parts[rotationPart] += j.Mark[1] / st.speed
	st.parts[transferPart] += transfer
	st.parts[busWaitPart] += busWait
}

// delegate has an inner job do the work of a visit.
func (r *Run) delegate(j *job, first *instruction) {
	j.inner = r.spawn(j)
	r.advance(j.inner, first)
}

// endDelegated ends a visit whose inner job has ended, with that job's wait and service.
func (r *Run) endDelegated(st *station, j *job, wait, service float64) {
	j.inner = nil
	if st.disk == nil {
		r.leaveQueued(st, j, wait, service)
		return
	}
	// The disk is held for all of this, so it counts as service here.
	revolutions := max(0, j.piece-(st.disk.Overhead+j.Mark[0]+j.Mark[1])/st.speed)
	st.accountDisk(j, service, revolutions+wait)
	r.leaveQueued(st, j, j.Waited, j.piece+wait+service)
}

// deviceMetrics returns where the time of a visit has gone, and starts afresh.
func (st *station) deviceMetrics(t *Tally) []Metric {
	all, parts := &t.Stations[st.index].All, st.parts
	visits := float64(all.Completions)
	var kinds []int
	switch {
	case st.cpu != nil:
		kinds = []int{overheadPart, switchCount}
	case st.bus != nil:
		kinds = []int{overheadPart, transferPart}
		parts[overheadPart] = visits * st.bus.Overhead / st.speed
		parts[transferPart] = max(0, all.Service-parts[overheadPart])
	case st.processor != nil:
		kinds, parts = []int{overheadPart, seekPart, transferPart}, st.processor.times(t)
	case st.disk != nil && st.disk.useBus != nil:
		kinds = []int{overheadPart, seekPart, rotationPart, transferPart, busWaitPart}
	case st.disk != nil:
		kinds = []int{overheadPart, seekPart, rotationPart, transferPart}
	}
	st.parts = [partKinds]float64{}
	var metrics []Metric
	for _, kind := range kinds {
		metrics = append(metrics, Metric{partNames[kind], parts[kind], visits})
	}
	return metrics
}
