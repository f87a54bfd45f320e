package solve

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

var inf = math.Inf(1)

// A system is a model as theory sees it: where jobs go, how often, and for how long.
type system struct {
	ctx      context.Context
	stated   *network.Model // as the user gave it
	model    *network.Model // the same, with plain stations for devices where that changes nothing
	features []feature
	solved   bool // an exact method has given the response

	// The rest is empty if the model has the feature unsolved.
	chains  []*chain
	centres []*centre // the stations, then the pools
	named   map[string]*centre
}

// A chain is the jobs that arrive as one class, whatever they become.
type chain struct {
	index int // among the chains
	class int // among the model's classes
	name  string
	jobs  int               // 0 if it is open
	think dist.Distribution // of a closed chain
	gap   dist.Distribution // of an open one
	rate  float64           // likewise
	sites []*site           // a hold comes before the sites within it
}

func (c *chain) open() bool    { return c.jobs == 0 }
func (c *chain) poisson() bool { return c.open() && exponential(c.gap) }

// A site is a step that takes time, as one chain reaches it in one class.
type site struct {
	chain  *chain
	class  int     // that the job then has
	centre *centre // nil for a delay
	visits float64 // by one job, on average, if none is lost
	past   past
	within *site // the innermost hold around it
	forked bool  // it is in a branch of a fork

	// time is the service at the station's speed, or the delay. For a hold it is
	// nil, unless the pool is just like a station.
	time dist.Distribution
	mean float64

	units dist.Distribution // of a hold
	steps []network.Step    // likewise
}

// past says what a job may have met before it comes to a site.
type past uint8

const (
	nothing past = iota
	delays       // which keep a Poisson stream Poisson, but not a renewal stream renewal
	queues
)

func (t *site) hold() bool { return t.units != nil }

// queued reports whether a job can have to wait here.
func (t *site) queued() bool { return t.centre != nil && t.centre.queued }

// counted reports whether the site's time is its own, and not that of a pool
// which stands for it.
func (t *site) counted() bool {
	for h := t.within; h != nil; h = h.within {
		if h.time != nil {
			return false
		}
	}
	return t.time != nil
}

func analyse(ctx context.Context, m *network.Model) *system {
	return analyseAs(ctx, m, exactly)
}

func analyseAs(ctx context.Context, m *network.Model, v view) *system {
	s := &system{ctx: ctx, stated: m, model: v.of(m), named: map[string]*centre{}}
	s.survey()
	s.addCentres()
	if err := s.addChains(); err != nil {
		s.note(unsolved, "%v", err)
		s.chains, s.centres = nil, nil
		return s
	}
	s.classify()
	return s
}

func (s *system) addChains() error {
	f := newFollower(s)
	for i := range s.model.Classes {
		class := &s.model.Classes[i]
		c := &chain{index: len(s.chains), class: i, name: class.Name}
		switch t, a := class.Terminals, class.Arrivals; {
		case class.Traced():
			return errVaries
		case t != nil && t.Count > 0:
			c.jobs, c.think = t.Count, fixed(t.Think, 0)
		case a != nil && a.Every.Given():
			c.gap = fixed(a.Every, 0)
		case a != nil && a.Rate.Or(0) != 0:
			c.gap = dist.Exponential{Mean: 1 / a.Rate.Or(0)}
		default:
			continue
		}
		if err := s.addChain(c, f); err != nil {
			return err
		}
	}
	return nil
}

// errVaries is never shown, since the survey has already said what varies.
var errVaries = errors.New("the model has a part that no formula describes")

func (s *system) addChain(c *chain, f *follower) error {
	if c.think == nil && c.gap == nil {
		return errVaries
	}
	if c.open() {
		c.rate = 1 / dist.Mean(c.gap)
	}
	if err := f.follow(c); err != nil {
		return err
	}
	cycle := 0.0
	for _, t := range c.sites {
		cycle += t.visits * t.mean
		if t.centre != nil {
			t.centre.sites = append(t.centre.sites, t)
		}
	}
	if !c.open() {
		cycle += dist.Mean(c.think)
	}
	switch {
	case math.IsNaN(cycle + c.rate):
		return errVaries
	case cycle == inf || c.open() && c.rate == 0:
		s.note(endless, "class %q has a time with no finite mean", c.name)
	case cycle == 0 && !c.open():
		return fmt.Errorf("the jobs of class %q take no time", c.name)
	}
	s.chains = append(s.chains, c)
	return nil
}

// closed fails unless every chain has terminals.
func (s *system) closed() error {
	for _, c := range s.chains {
		if c.open() {
			return fmt.Errorf("class %q is open", c.name)
		}
	}
	return nil
}

// opened fails unless every chain has arrivals.
func (s *system) opened() error {
	for _, c := range s.chains {
		if !c.open() {
			return fmt.Errorf("class %q has terminals", c.name)
		}
	}
	return nil
}

// single returns the only chain, which must be closed.
func (s *system) single() (*chain, error) {
	if err := s.closed(); err != nil {
		return nil, err
	}
	if len(s.chains) > 1 {
		return nil, errors.New("more than one class has terminals")
	}
	return s.chains[0], nil
}

// openRates returns the throughput of each chain that is open and loses
// nothing, and NaN for the others.
func (s *system) openRates() []float64 {
	rates := make([]float64, len(s.chains))
	for i, c := range s.chains {
		if rates[i] = math.NaN(); c.open() {
			rates[i] = c.rate
		}
	}
	return rates
}

// queues returns the centres where jobs can have to wait.
func (s *system) queues() []*centre {
	var list []*centre
	for _, k := range s.centres {
		if k.queued {
			list = append(list, k)
		}
	}
	return list
}

// becomes reports whether the jobs of a chain can change class.
func (s *system) becomes(c *chain) bool {
	found := false
	network.EachStep(s.model.Classes[c.class].Steps, func(step network.Step) {
		_, ok := step.(network.Become)
		found = found || ok
	})
	return found
}

// altered runs a function while each site has other visits and another mean.
func (s *system) altered(alter func(*site) (visits, mean float64), do func()) {
	var sites []*site
	var other [][2]float64
	for _, c := range s.chains {
		for _, t := range c.sites {
			visits, mean := alter(t)
			sites, other = append(sites, t), append(other, [2]float64{visits, mean})
		}
	}
	swap := func() {
		for i, t := range sites {
			other[i], t.visits, t.mean = [2]float64{t.visits, t.mean}, other[i][0], other[i][1]
		}
	}
	swap()
	do()
	swap()
}
