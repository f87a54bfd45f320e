package network

import (
	"cmp"
	"slices"

	"github.com/lindley-sim/lindley/sim"
	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// A plant is the servers of a station whose number or speed changes.
type plant struct {
	following
	station        *station
	servers, speed curve
	up, down       *sampler
	failed         int
}

// equip compiles the parts of a station that read the state or refer to another station.
func (c *compiler) equip(st *station, s *Station) {
	c.at = place{part: "station", name: s.Name}
	c.connectDevice(st)
	if !s.varies() {
		return
	}
	st.plant = &plant{station: st, servers: c.curve("servers", s.Servers, 1, &wholeOrInf), speed: c.curve("speed", s.Speed, 1, &nonNegative)}
	if f := s.Failures; f != nil {
		st.plant.up, st.plant.down = c.sampler("up", "up", f.Up, false), c.sampler("down", "down", f.Down, false)
	}
	c.follow(st.plant, c.inputsOf(s.Servers, s.Speed)...)
}

func (st *station) planFailures(r *Run) {
	if p := st.plant; p != nil && p.up != nil {
		for range int(p.servers.constant) {
			r.clock.After(p.up.next(nil), sim.Timer, breakdown.of(st.index))
		}
	}
}

// toggle takes a server down or brings it back.
func (st *station) toggle(r *Run, kind eventKind) {
	p := st.plant
	if kind == breakdown {
		p.failed++
		r.clock.After(p.down.next(nil), sim.Timer, repair.of(st.index))
	} else {
		p.failed--
		r.clock.After(p.up.next(nil), sim.Timer, breakdown.of(st.index))
	}
	r.refresh(p)
}

func (p *plant) due(r *Run) { r.refresh(p) }

func (p *plant) update(r *Run) {
	p.stale = false
	st, now := p.station, r.Now()
	installed, serversUntil := p.servers.stretch(now)
	speed, speedUntil := p.speed.stretch(now)
	p.wakeAt(r, min(serversUntil, speedUntil), sim.Timer)

	installed -= float64(p.failed)
	servers := count(installed)
	if speed == 0 {
		servers, speed = 0, st.speed
	}
	if installed != st.installed || servers != st.servers {
		st.installed = installed
		st.supply.Set(now, installed)
		r.touch(&st.watched)
	}
	if servers != st.servers || speed != st.speed {
		r.retool(st, servers, speed)
	}
}

// retool changes the servers and the speed of a station in mid-service.
func (r *Run) retool(st *station, servers int, speed float64) {
	now := r.Now()
	if st.mode == bySharing {
		st.sync(now)
		st.servers, st.speed = servers, speed
		r.clock.Cancel(st.timer)
		r.planShares(st)
		return
	}
	for _, v := range st.running {
		st.catchUp(r.jobs[v.ID], now)
	}
	// The latest arrivals lose their servers. A preemptive discipline then puts that right.
	for len(st.running) > servers {
		last := slices.MaxFunc(st.running, func(a, b *serve.Job) int { return cmp.Compare(a.Order, b.Order) })
		r.interrupt(st, r.jobs[last.ID])
	}
	if st.servers = servers; speed != st.speed {
		st.speed = speed
		for _, v := range st.running {
			j := r.jobs[v.ID]
			r.clock.Cancel(j.timer)
			r.runSlice(st, j, max(0, j.slice))
		}
	}
	r.reconsider(st)
}

// A sizer follows the size of a pool.
type sizer struct {
	following
	pool *pool
	size curve
}

func (c *compiler) followSize(p *pool, s *Pool) {
	if c.at = (place{part: "pool", name: s.Name}); p.varies {
		c.follow(&sizer{pool: p, size: c.curve("size", s.Size, 0, &nonNegativeOrInf)}, c.inputsOf(s.Size)...)
	}
}

// due takes effect at once, since a pool that loses jobs decides as they arrive.
func (s *sizer) due(r *Run) { s.apply(r) }

func (s *sizer) update(r *Run) {
	s.stale = false
	s.apply(r)
}

func (s *sizer) apply(r *Run) {
	size, until := s.size.stretch(r.Now())
	s.wakeAt(r, until, sim.Timer)
	if p := s.pool; size != p.size {
		p.resize(size, r.Now())
		r.touch(&p.watched)
		r.reconsiderStock(&p.stock)
	}
}
