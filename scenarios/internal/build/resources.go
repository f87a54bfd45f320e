package build

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/scenarios/internal/grammar"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/network"
)

func (b *Builder) station(p part) network.Station {
	n := p.Value
	b.Exclusive(n, "servers", "cores")
	b.Exclusive(n, "service", "size")
	b.Exclusive(n, "discipline", "arbitration")
	s := network.Station{
		Name:     p.name,
		Servers:  b.evaluate(cmp.Or(n.Get("servers"), n.Get("cores")), "servers"),
		Speed:    b.number(n, "speed"),
		Capacity: b.number(n, "capacity"),
		Address:  b.draw(n, "address"),
	}
	var own pace
	if s.Service, own = b.pacedWork(cmp.Or(n.Get("service"), n.Get("size"))); own.rate.Given() {
		own.own = true
		b.paces[p.name] = own
	}
	if f := n.Get("failures"); f != nil {
		s.Failures = &network.Failures{Up: b.draw(f, "up"), Down: b.draw(f, "down")}
	}
	name := cmp.Or(n.Get("discipline"), n.Get("arbitration"))
	switch b.Keyword(n.Get("device")) {
	case "cpu":
		s.Device = device.CPU{Slice: finiteOrZero(b.Constant(n, "slice", 0)), Switch: b.Constant(n, "switch", 0)}
	case "disk":
		order := n.Get("order")
		if slices.Contains(grammar.Orders(), b.Keyword(name)) {
			b.Exclusive(n, "order", "discipline")
			order, name = name, nil
		}
		s.Device = b.disk(n, order)
	case "bus":
		s.Device = device.Bus{Bandwidth: b.Constant(n, "bandwidth", 0), Overhead: b.Constant(n, "overhead", 0)}
	case "file_processor":
		s.Device = b.fileProcessor(n)
	}
	s.Discipline = b.rule(n, name)
	return s
}

func finiteOrZero(x float64) float64 {
	if math.IsInf(x, 1) {
		return 0
	}
	return x
}

// count returns the whole number under key, or fallback.
func (b *Builder) count(n *tree.Node, key string, fallback int64) int {
	return int(min(b.Whole(n, key, fallback, 1), math.MaxInt32))
}

func (b *Builder) rule(n, name *tree.Node) discipline.Rule {
	if word := b.Keyword(name); word != "fcfs" && slices.Contains(grammar.Orders(), word) {
		b.Fail(name, "%s orders requests by their address, so it needs device: disk", word)
	}
	b.Exclusive(n, "levels", "slices")
	r := discipline.Rule{
		Name:     b.Choice(name, "discipline", discipline.Names()),
		Quantum:  b.Constant(n, "quantum", 0),
		Levels:   b.count(n, "levels", 0),
		Residual: b.Constant(n, "residual", 0) != 0,
		Pause:    b.Constant(n, "pause", 0),
		Window:   b.Constant(n, "window", 0),
	}
	for _, item := range n.Get("slices").Elements() {
		r.Slices = append(r.Slices, b.constant(item, "a slice"))
	}
	if name == nil {
		for _, key := range []string{"quantum", "levels", "slices", "residual", "pause", "window"} {
			if p := n.Pair(key); p.Key != nil {
				b.Fail(p.Key, "%s is a setting of a discipline; name the discipline too, such as round_robin or feedback", key)
			}
		}
	}
	return r
}

func (b *Builder) disk(n, order *tree.Node) device.Disk {
	b.Exclusive(n, "rotation", "rpm")
	d := device.Disk{
		Cylinders: b.count(n, "cylinders", 0),
		SeekMin:   b.Constant(n, "seek_min", 0),
		SeekMax:   b.Constant(n, "seek_max", 0),
		SeekPower: b.Constant(n, "seek_power", 0),
		Rotation:  b.Constant(n, "rotation", 0),
		Rate:      finiteOrZero(b.Constant(n, "transfer_rate", 0)),
		Overhead:  b.Constant(n, "overhead", 0),
		Bytes:     b.Constant(n, "bytes", 0),
		Order:     b.Choice(order, "order", grammar.Orders()),
		Reconnect: b.Constant(n, "reconnect", 0) != 0,
		Channels:  b.count(n, "channels", 0),
	}
	if rpm := n.Get("rpm"); rpm != nil {
		d.Rotation = units.Unit{}.Convert(60, b.Unit) / b.constant(rpm, "rpm")
	}
	if bus := n.Get("bus"); bus != nil {
		d.Bus = b.refer(bus, &b.stations)
	}
	return d
}

func (b *Builder) fileProcessor(n *tree.Node) device.FileProcessor {
	fixed := func(key string) dist.Distribution {
		d := b.draw(n, key)
		if d.Given() && d.Fixed() == nil {
			b.Fail(n.Get(key), "%s cannot read the job or the state; use numbers and parameters only", key)
		}
		return d.Fixed()
	}
	return device.FileProcessor{
		Arms:     b.count(n, "arms", 1),
		SeekMin:  b.Constant(n, "seek_min", 0),
		SeekMax:  b.Constant(n, "seek_max", 0),
		Accesses: b.Constant(n, "accesses", 0),
		Channel:  fixed("channel"),
		CPU:      fixed("cpu"),
		Cache:    b.Constant(n, "cache", 0),
	}
}

func (b *Builder) pool(p part) network.Pool {
	n := p.Value
	pool := network.Pool{Name: p.name, Size: b.number(n, "size"), Per: strings.TrimPrefix(b.Word(n.Get("per")), fieldPrefix)}
	if admission := n.Get("admission"); admission != nil {
		pool.Admission = b.Choice(admission, "admission", grammar.Admissions())
	}
	return pool
}
