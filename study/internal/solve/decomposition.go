package solve

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/result"
)

// allenNetwork takes each queue of a closed network by two moments.
func allenNetwork(s *system, out *sheet) error {
	c, err := s.single()
	if err = cmp.Or(err, s.lacksProductForm()); err != nil {
		return err
	}
	n := s.net()
	nodes, err := s.nodes(n)
	if err != nil {
		return err
	}
	// Everything that is no queue becomes a first node, so that jobs which skip the queues count too.
	rest := analytic.Node{Servers: inf, Service: n.chains[0].Think, SCV: 1, Entry: 1}
	for k := range nodes {
		rest.Routes, nodes[k].Entry = append(rest.Routes, nodes[k].Entry), 0
	}
	steady, err := analytic.AllenNetwork(append(nodes, rest), c.jobs)
	if err != nil {
		return err
	}
	s.addMeans(out, result.Approximation, steady.Throughput, n.waits(steady.Residence))
	return nil
}

// pujolleSoula does so for an open one.
func pujolleSoula(s *system, out *sheet) error {
	if err := s.opened(); err != nil {
		return err
	}
	n := s.net()
	if !slices.ContainsFunc(n.queues, func(k *centre) bool {
		return slices.ContainsFunc(k.sites, func(t *site) bool { return t.past == queues })
	}) {
		return errors.New("no job goes from one queue to another")
	}
	nodes, err := s.nodes(n)
	if err != nil {
		return err
	}
	rate, scv := totalRate(s.chains), 0.0
	for _, c := range s.chains {
		scv += c.rate / rate * dist.SCV(c.gap)
	}
	if scv == inf {
		return errors.New("the gaps between arrivals have no finite variance")
	}
	steady, err := analytic.PujolleSoula(nodes, rate, scv)
	if err != nil {
		return err
	}
	waits := make([]float64, len(nodes))
	for k, q := range n.queues {
		waits[k] = max(0, steady.Residence[0][k]*rate/flow(q.sites)-nodes[k].Service)
	}
	s.addWaits(out, result.Approximation, s.openRates(), func(t *site) float64 { return waits[n.index[t.centre]] })
	return nil
}

// nodes describes the queues by their service and by the routes between them, over all chains.
func (s *system) nodes(n *net) ([]analytic.Node, error) {
	if len(n.queues) == 0 {
		return nil, errNoQueue
	}
	nodes := make([]analytic.Node, len(n.queues))
	for i, k := range n.queues {
		if err := k.serves(k.blind()); err != nil {
			return nil, err
		}
		service := blendOf(k.sites)
		if nodes[i] = (analytic.Node{Servers: k.servers, Service: dist.Mean(service), SCV: dist.SCV(service)}); nodes[i].SCV == inf {
			return nil, fmt.Errorf("a time at %v has no finite variance", k)
		}
	}
	flows, err := s.flows(n)
	if err != nil {
		return nil, err
	}
	outside := len(nodes)
	for _, row := range flows {
		total := 0.0
		for _, f := range row {
			total += f
		}
		for k := range row {
			row[k] /= total
		}
	}
	for k := range nodes {
		nodes[k].Entry, nodes[k].Routes = flows[outside][k], flows[k][:outside]
	}
	return nodes, nil
}
