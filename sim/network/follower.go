package network

import (
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim"
)

// A follower keeps something in step with the state or with the clock. Only the
// places that it reads tell it of a change, so other events cost nothing more.
type follower interface {
	state() *following
	// update is called at the start, and at the end of an instant in which an input has changed.
	update(r *Run)
	// due is called when its timer fires.
	due(r *Run)
}

type following struct {
	index int32
	stale bool
	timer sim.Handle
}

func (f *following) state() *following { return f }

func (f *following) wakeAt(r *Run, t float64, phase sim.Phase) {
	r.clock.Cancel(f.timer)
	f.timer = r.clock.At(t, phase, followerDue.of(f.index))
}

// watchers are the followers of one input.
type watchers []follower

func (c *compiler) follow(f follower, inputs ...*watchers) {
	f.state().index = int32(len(c.run.followers))
	c.run.followers = append(c.run.followers, f)
	for _, w := range inputs {
		if w != nil && !slices.Contains(*w, f) {
			*w = append(*w, f)
		}
	}
}

// inputsOf returns what tells of a change in any of the numbers.
func (c *compiler) inputsOf(numbers ...Number) []*watchers {
	var all []*watchers
	for _, n := range numbers {
		if n.formula != nil {
			for _, in := range n.formula.Inputs {
				all = append(all, c.watchersOf(in))
			}
		}
	}
	return all
}

// touch notes that an input has changed.
func (r *Run) touch(w *watchers) {
	for _, f := range *w {
		r.refresh(f)
	}
}

func (r *Run) refresh(f follower) {
	if s := f.state(); !s.stale {
		s.stale = true
		r.undecidedFollowers.Push(f)
		r.undecided++
	}
}

// A curve is a quantity that may depend on the time.
type curve struct {
	quantity
	time      int // the index of that input, or -1
	low, high []float64
	step      float64 // the length of the last stretch found
	until     float64 // the end of that stretch
	greatest  float64
}

func (c *compiler) curve(what string, n Number, fallback float64, d *domain) curve {
	k := curve{quantity: c.quantity(what, n, fallback, d, false), time: -1, step: 1}
	if n.formula != nil {
		k.time = slices.IndexFunc(n.formula.Inputs, func(in Input) bool { return in.Kind == TimeInput })
		k.low, k.high = make([]float64, len(k.inputs)), make([]float64, len(k.inputs))
	}
	return k
}

// freeze fixes the inputs other than the time, for at and bounds.
func (k *curve) freeze() {
	copy(k.low, k.read(nil))
	copy(k.high, k.inputs)
}

func (k *curve) at(t float64) float64 {
	k.inputs[k.time] = t
	return k.admit(k.formula.Eval(k.inputs), nil)
}

func (k *curve) bounds(from, to float64) (least, most float64) {
	k.run.untilLook-- // so that the guard sees this work too
	k.low[k.time], k.high[k.time] = from, to
	return k.formula.Bounds(k.low, k.high)
}

// smoothness is the share by which a value may change within one stretch. Each
// stretch takes the value at its middle, so the error in the work done is far smaller.
const smoothness = 1e-3

// stretch returns the value to use from now on, and when to ask again. Jumps are
// placed to the last bit, and a smooth curve becomes a fine staircase.
func (k *curve) stretch(now float64) (value, until float64) {
	if k.time < 0 {
		return k.of(nil), inf
	}
	k.freeze()
	value = k.at(now)
	if value < inf {
		k.greatest = max(k.greatest, value)
	}
	flat := func(to float64) bool {
		least, most := k.bounds(now, to)
		return least == most
	}
	if k.until > now && flat(math.Nextafter(k.until, 0)) {
		return value, k.until
	}
	if k.until = k.jump(now, flat); k.until > now+float64(now*0x1p-40) || k.domain.whole {
		return value, k.until
	}
	for k.step *= 2; now+k.step > k.until; k.step /= 2 {
		if least, most := k.bounds(now, now+k.step); most-least <= smoothness*k.greatest || k.step < 1e-9 {
			k.until = now + k.step
			return k.at(now + k.step/2), k.until
		}
	}
	k.step = k.until - now
	return value, k.until
}

// jump returns the first instant after now up to which the curve is not known to be flat.
func (k *curve) jump(now float64, flat func(to float64) bool) float64 {
	next := math.Nextafter(now, inf)
	if !flat(max(next, now+float64(now*0x1p-41), 1e-12)) {
		return max(next, min(now+1e-12, 1e-12))
	}
	if flat(math.MaxFloat64) {
		return inf
	}
	// Positive numbers order as their bits do, so this takes at most 63 halvings.
	good, bad := math.Float64bits(next), math.Float64bits(math.MaxFloat64)
	for bad-good > 1 {
		if middle := good + (bad-good)/2; flat(math.Float64frombits(middle)) {
			good = middle
		} else {
			bad = middle
		}
	}
	return math.Float64frombits(bad)
}
