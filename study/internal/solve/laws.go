package solve

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/lindley-sim/lindley/sim/result"
)

// A law is the distribution of a wait or a response.
type law struct {
	tail  func(t float64) float64 // the chance of more than t
	scale float64                 // a typical value above 0
	known map[float64]float64     // since a tail may be slow to work out
}

// laws gives the law at each site of a queue, or nil where it is not known.
type laws func(*site) *law

func (l laws) at(t *site) *law {
	if l == nil {
		return nil
	}
	return l(t)
}

// sameLaw gives every visit one law.
func sameLaw(tail func(float64) float64, scale float64) laws {
	l := &law{tail: tail, scale: scale}
	return func(*site) *law { return l }
}

func (l *law) exceeds(t float64) float64 {
	p, ok := l.known[t]
	if !ok {
		if l.known == nil {
			l.known = map[float64]float64{}
		}
		p = l.tail(t)
		l.known[t] = p
	}
	return p
}

// A crowd is the visits that one row is about. The rest of its flow has a time of 0.
type crowd struct {
	place
	sites []*site
	flow  float64
}

// maxLawClasses limits the classes that get distributions of their own.
const maxLawClasses = 50

// crowds lists the places whose time is that of one visit.
func (s *system) crowds(what string) []crowd {
	var list []crowd
	system := crowd{place: whole()}
	for _, c := range s.chains {
		own := crowd{place: place{c.name, result.System}, flow: c.rate}
		for _, t := range c.sites {
			if t.queued() || what == "response" && t.counted() {
				own.sites = append(own.sites, t)
			}
		}
		system.sites, system.flow = append(system.sites, own.sites...), system.flow+own.flow
		if len(s.chains) <= maxLawClasses && c.open() {
			list = append(list, own)
		}
	}
	if s.opened() == nil {
		list = slices.Insert(list, 0, system)
	}
	for _, k := range s.queues() {
		list = append(list, crowd{place{result.All, k.name}, k.sites, flow(k.sites)})
		byClass := map[int][]*site{}
		for _, t := range k.sites {
			byClass[t.class] = append(byClass[t.class], t)
		}
		for _, class := range slices.Sorted(maps.Keys(byClass)) {
			if sites := byClass[class]; len(byClass) <= maxLawClasses {
				list = append(list, crowd{place{s.model.Classes[class].Name, k.name}, sites, flow(sites)})
			}
		}
	}
	return list
}

// mix returns the law of the whole crowd, or nil if that of some site is not known.
func (c crowd) mix(of laws) *law {
	var parts []*law
	shares := map[*law]float64{}
	for _, t := range c.sites {
		l := of(t)
		if l == nil {
			return nil
		}
		if _, ok := shares[l]; !ok {
			parts = append(parts, l)
		}
		shares[l] += t.chain.rate * t.visits / c.flow
	}
	if len(parts) == 0 {
		return nil
	}
	if len(parts) == 1 && near(shares[parts[0]], 1) {
		return parts[0]
	}
	return &law{scale: parts[0].scale, tail: func(t float64) float64 {
		p := 0.0
		for _, l := range parts {
			p += shares[l] * l.exceeds(t)
		}
		return p
	}}
}

// addLaws adds the quantiles of the wait or the response wherever they are
// known and, for the wait, its distribution and the share of misses.
func (s *system) addLaws(out *sheet, kind result.Kind, what string, of laws) {
	for _, c := range s.crowds(what) {
		l := c.mix(of)
		if l == nil || s.ctx.Err() != nil {
			continue
		}
		for _, percent := range [...]int{50, 90, 95, 99} {
			out.add(kind, c.place, what+"_p"+strconv.Itoa(percent), l.quantile(float64(100-percent)/100))
		}
		if what == "wait" {
			for _, t := range l.ladder() {
				out.addAt(opposite(kind), c.place, "wait_cdf", t, 1-l.exceeds(t))
			}
			out.add(kind, c.place, "miss_ratio", s.misses(c, of))
		}
	}
}

func opposite(kind result.Kind) result.Kind {
	switch kind {
	case result.UpperBound:
		return result.LowerBound
	case result.LowerBound:
		return result.UpperBound
	default:
		return kind
	}
}

// misses returns the share of those with an urgency that wait longer than it,
// or NaN if there are none, or if they are judged in some other way too.
func (s *system) misses(c crowd, of laws) float64 {
	judged, missed := 0.0, 0.0
	for _, t := range c.sites {
		if limit := s.model.Classes[t.class].Urgency.Or(inf); limit < inf {
			judged += t.chain.rate * t.visits
			missed += t.chain.rate * t.visits * of(t).exceeds(limit)
		}
	}
	if c.resource != result.System {
		return missed / judged
	}
	judged = 0
	for _, ch := range s.chains {
		class := &s.model.Classes[ch.class]
		switch {
		case c.class != result.All && c.class != ch.name:
		case class.Deadline.Or(inf) != inf || s.becomes(ch):
			return math.NaN()
		case class.Urgency.Or(inf) < inf:
			judged += ch.rate
		}
	}
	return missed / judged
}

// quantile returns the least time that is exceeded with at most the given
// chance, or NaN if the law is not known there.
func (l *law) quantile(chance float64) float64 {
	if l.exceeds(0) <= chance {
		return 0
	}
	low, high := 0.0, l.scale
	for l.exceeds(high) > chance && high < inf {
		low, high = high, 2*high
	}
	// Tails are close to exponential, so false position on the logarithm takes few steps.
	excess := func(t float64) float64 { return math.Log(max(l.exceeds(t), 1e-300) / chance) }
	above, below, side := excess(low), excess(high), 0
	for step := range 100 {
		t := low + (high-low)*above/(above-below)
		if step >= 12 {
			t = (low + high) / 2 // the tail has a jump
		}
		e := excess(t)
		switch {
		case math.IsNaN(e):
			return e
		case math.Abs(e) < 1e-10 || high-low <= 1e-10*high:
			return t
		case e > 0:
			if low, above = t, e; side > 0 {
				below /= 2
			}
			side = 1
		default:
			if high, below = t, e; side < 0 {
				above /= 2
			}
			side = -1
		}
	}
	return high
}

// ladder returns 0 and round times that span the law, so that different methods
// give their distributions at the same points.
func (l *law) ladder() []float64 {
	const rungs = 12
	times := []float64{0}
	if !(l.scale > 0 && l.scale < inf) {
		return times
	}
	for power := int(math.Floor(math.Log10(l.scale))) - 1; ; power++ {
		for _, digit := range [...]string{"1e", "2e", "5e"} {
			t, _ := strconv.ParseFloat(digit+strconv.Itoa(power), 64) // exactly as a user would write it
			if times = append(times, t); len(times) > rungs || !(l.exceeds(t) > 1e-3) {
				return times
			}
		}
	}
}
