package network

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/device"
)

func (c *checker) steps(steps []Step) {
	for _, s := range steps {
		if s == nil {
			c.fail("a step is nil")
			continue
		}
		s.check(c)
		for _, body := range s.bodies() {
			c.steps(body)
		}
	}
}

func (s Use) check(c *checker) {
	station := c.stations[s.Station]
	if station == nil {
		c.fail(fmt.Sprintf("it uses %q, which is not a station", s.Station))
		return
	}
	c.draw("service", s.Service)
	c.draw("patience", s.Patience)
	c.draw("bursts", s.Bursts)
	c.address(station, s.Address)
	c.require(!s.Service.Given() || !isA[device.FileProcessor](station), "%q is a file processor, whose parts give the service", s.Station)
}

func (s Pick) check(c *checker) {
	c.require(len(s.Among) > 0, "it picks among no stations")
	c.require(s.Rule == "" || slices.Contains(pickRules, s.Rule), "there is no way to pick called %q; use one of %s", s.Rule, strings.Join(pickRules, ", "))
}

func (s Fork) check(c *checker) {
	c.require(len(s.Branches) > 0, "a fork needs branches")
	c.draw("copies", s.Copies)
}

func (s Set) check(c *checker) { c.assignments(s.Assignments) }

func (s Await) check(c *checker) {
	c.require(s.Until.formula != nil, "await needs a condition that can change")
	c.followed("await", s.Until, anyNumber)
	c.require(c.err != nil || !slices.ContainsFunc(s.Until.formula.Inputs, func(in Input) bool {
		return in.Kind == TimeInput || in == Input{FieldInput, "waited"}
	}), "await cannot follow the clock; use a delay, or a variable that a controller sets")
}

func (s Delay) check(c *checker) {
	c.require(s.Time.Given(), "a delay needs a time")
	c.draw("delay", s.Time)
}

func (s Become) check(c *checker) {
	c.require(c.classes[s.Class] != nil, "it becomes %q, which is not a class", s.Class)
}

func (s Hold) check(c *checker) {
	p := c.pools[s.Pool]
	c.require(p != nil, "it holds %q, which is not a pool", s.Pool)
	c.draw("units", s.Units)
	c.draw("patience", s.Patience)
	c.number("quantum", s.Quantum, positiveOrInf)
	for _, name := range s.Interrupt {
		c.require(c.stations[name] != nil && c.stations[name].interruptible(), "a quantum cannot interrupt %q, which is not a plain station or a cpu", name)
	}
	if c.err != nil || p.Admission == lossAdmission {
		c.require(!s.Quantum.given, "a pool that loses jobs has no queue to go back to after a quantum")
		return
	}
	if units := s.Units.Fixed(); units != nil || !s.Units.Given() {
		size := p.Size.Or(0)
		c.require(units == nil && !(size < 1) || units != nil && !(units.Moment(1) > size),
			"it asks for more units of %q than the %v that there are; ask for fewer, or enlarge the pool", s.Pool, size)
	}
}

func (s Repeat) check(c *checker) {
	c.require(s.Count.Given() || s.While.given, "repeat needs a count or a condition")
	c.require(s.Count.Given() || s.While.Or(0) == 0 || s.While.formula != nil, "the condition of a loop always holds, so its jobs would never finish")
	c.number("while", s.While, anyNumber)
	c.draw("repeat", s.Count)
}

func (s Choose) check(c *checker) {
	shares := make([]Number, len(s.Branches))
	for i, b := range s.Branches {
		shares[i] = b.P
	}
	c.probabilities("choose", shares)
}

func (s Walk) check(c *checker) {
	nodes := map[string]*Node{}
	for i, n := range s.Nodes {
		c.require(nodes[n.Name] == nil && n.Name != Done, "a walk cannot have a second node called %q", n.Name)
		nodes[n.Name] = &s.Nodes[i]
	}
	c.require(nodes[s.Start] != nil, "a walk starts at %q, which has no routes", s.Start)
	forward, backward := map[string][]string{}, map[string][]string{}
	for _, n := range s.Nodes {
		shares := make([]Number, len(n.Routes))
		for i, route := range n.Routes {
			c.require(route.To == Done || nodes[route.To] != nil, "a route leads to %q, which has no routes of its own; add them", route.To)
			if shares[i] = route.P; route.P.Or(0) != 0 {
				forward[n.Name] = append(forward[n.Name], route.To)
				backward[route.To] = append(backward[route.To], n.Name)
			}
		}
		c.probabilities(fmt.Sprintf("the routes from %q", n.Name), shares)
	}
	reached, ending := reachable(forward, s.Start), reachable(backward, Done)
	for _, n := range s.Nodes {
		c.require(!reached[n.Name] || ending[n.Name], "a job at %q can never reach done, so it would never finish; add a route to done", n.Name)
	}
}

func reachable(edges map[string][]string, from string) map[string]bool {
	seen := map[string]bool{from: true}
	for open := []string{from}; len(open) > 0; open = open[1:] {
		for _, to := range edges[open[0]] {
			if !seen[to] {
				seen[to] = true
				open = append(open, to)
			}
		}
	}
	return seen
}

// probabilityTolerance lets thirds be written as 0.333333.
const probabilityTolerance = 1e-5

func (c *checker) probabilities(what string, shares []Number) {
	sum := 0.0
	for _, p := range shares {
		c.number("a probability of "+what, p, nonNegative)
		sum += p.Or(0)
	}
	c.require(!(math.Abs(sum-1) > probabilityTolerance), "the probabilities of %s add up to %.6g; make them add up to 1", what, sum)
}
