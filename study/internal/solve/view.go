package solve

import (
	"cmp"
	"slices"

	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/network"
)

// A view turns the devices of a model into plain stations.
type view uint8

const (
	// exactly does so only where nothing changes: for a bus, flash, a file
	// processor, and a CPU whose switches can be foreseen.
	exactly view = iota
	asStated
	// These leave only mean demands right, and also fix speeds that depend on the queue.
	atBest
	atBestOnTheBus // a disk's transfer counts for its bus, and not for the disk
	atWorst
)

// rangedKeys adds to some features those that the best and the worst case do away with.
func rangedKeys(more ...string) []string {
	return append(more, "Station.Device", "Station.Address", "Use.Address", paced, unsolved)
}

// ranged reports whether demands are known only between a best and a worst case.
func (s *system) ranged() bool { return s.has("Station.Device") || s.has(paced) }

func (s *system) deviceAt(name string) device.Device {
	if k := s.named[name]; k != nil && k.station != nil {
		return k.station.Device
	}
	return nil
}

func (s *system) onBus(name string) bool {
	d, ok := s.deviceAt(name).(device.Disk)
	return ok && d.Bus != ""
}

// A rewriter makes one view of a model.
type rewriter struct {
	view
	stated   *network.Model
	stations map[string]*network.Station // as stated
	plain    map[string]bool             // those whose device goes
	failed   bool
}

// of returns the model in this view, or as it is if some step cannot be rewritten.
func (v view) of(m *network.Model) *network.Model {
	if v == asStated {
		return m
	}
	w := &rewriter{view: v, stated: m, stations: map[string]*network.Station{}, plain: map[string]bool{}}
	for i := range m.Stations {
		w.stations[m.Stations[i].Name] = &m.Stations[i]
	}
	out := *m
	out.Stations, out.Classes = nil, slices.Clone(m.Classes)
	for _, st := range m.Stations {
		out.Stations = append(out.Stations, w.station(st)...)
	}
	for i := range out.Classes {
		out.Classes[i].Steps = w.steps(out.Classes[i].Steps)
	}
	if w.failed {
		return m
	}
	return &out
}

func (w *rewriter) station(st network.Station) []network.Station {
	if f, ok := st.Device.(device.FileProcessor); ok && !st.Capacity.Given() {
		w.plain[st.Name] = true
		return w.parts(st, f)
	}
	if w.view != exactly && st.Speed.Formula() != nil {
		st.Speed = w.speed(&st)
	}
	if st.Device == nil || w.view == exactly && !w.foreseeable(&st) {
		return []network.Station{st}
	}
	if d, ok := st.Device.(device.Disk); ok && d.Channels > 0 {
		st.Servers = network.Const(float64(d.Channels))
	}
	if _, ok := st.Device.(device.FileProcessor); !ok && st.Speed.Formula() == nil {
		w.plain[st.Name] = true
		st.Device, st.Speed, st.Service, st.Address = nil, network.Number{}, network.Draw{}, network.Draw{}
	}
	return []network.Station{st}
}

// foreseeable reports whether a visit's time depends on nothing but its own work.
func (w *rewriter) foreseeable(st *network.Station) bool {
	switch d := st.Device.(type) {
	case device.CPU:
		return cmp.Or(d.Slice, inf) == inf && (d.Switch == 0 || !st.Discipline.Preemptive())
	case device.Disk:
		return d.Channels > 0 && d.Bus == ""
	}
	return len(w.disksOn(st.Name)) == 0
}

func (w *rewriter) disksOn(bus string) []network.Station {
	return slices.DeleteFunc(slices.Clone(w.stated.Stations), func(st network.Station) bool {
		d, ok := st.Device.(device.Disk)
		return !ok || d.Bus != bus
	})
}

// speed returns the greatest or the least speed of a station that reads its own queue.
func (w *rewriter) speed(st *network.Station) network.Number {
	f, most := st.Speed.Formula(), 0.0
	for _, c := range w.stated.Classes {
		if c.Terminals != nil {
			most += float64(c.Terminals.Count)
		} else if c.Arrivals != nil {
			most = 1e15
		}
		network.EachStep(c.Steps, func(step network.Step) {
			if _, ok := step.(network.Fork); ok {
				most = 1e15
			}
		})
	}
	if ownInputs(st, 1) == nil || f.Bounds == nil {
		return st.Speed
	}
	slowest, fastest := f.Bounds(ownInputs(st, 1), ownInputs(st, max(1, most)))
	if w.view == atWorst {
		fastest = slowest
	}
	if !(fastest > 0 && fastest < inf) {
		return st.Speed
	}
	return network.Const(fastest)
}

func (w *rewriter) steps(steps []network.Step) []network.Step {
	var out []network.Step
	for _, step := range steps {
		switch s := step.(type) {
		case network.Use:
			out = append(out, w.use(s)...)
			continue
		case network.Pick:
			w.failed = w.failed || slices.ContainsFunc(s.Among, func(u network.Use) bool { return w.plain[u.Station] })
		case network.Hold:
			if s.Entry, s.Steps = w.steps(s.Entry), w.steps(s.Steps); s.Quantum.Or(inf) == inf {
				s.Steps, s.Entry, s.Interrupt, s.Quantum = append(s.Entry, s.Steps...), nil, nil, network.Number{}
			}
			step = s
		case network.Repeat:
			s.Steps = w.steps(s.Steps)
			step = s
		case network.Choose:
			s.Branches = each(s.Branches, func(b *network.Branch) { b.Steps = w.steps(b.Steps) })
			step = s
		case network.Walk:
			s.Nodes = each(s.Nodes, func(n *network.Node) { n.Steps = w.steps(n.Steps) })
			step = s
		case network.Fork:
			s.Branches = each(s.Branches, func(b *[]network.Step) { *b = w.steps(*b) })
			step = s
		}
		out = append(out, step)
	}
	return out
}

// each returns a changed copy of a list.
func each[T network.Branch | network.Node | []network.Step](list []T, change func(*T)) []T {
	list = slices.Clone(list)
	for i := range list {
		change(&list[i])
	}
	return list
}
