package models

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/scenarios/internal/memory"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/trace/reference"
)

// interleaved is a memory whose successive words lie in successive modules, each
// of which serves one request in a cycle (Török, 1979).
type interleaved struct {
	references
	modules, word, buffer int
	carry                 bool
}

// maxModules is the most modules, or pages, whose subsets theory goes through.
const maxModules = 16

func interleavedKind() Kind {
	return Kind{Name: "interleaved_memory", build: newInterleaved, Tables: sourceTables(), Params: append([]Param{
		{"modules", "8"}, {"word", "8"}, {"buffer", "0"}, {"buffered", "carried"},
	}, sourceParams("modules", "0", "word")...)}
}

func newInterleaved(in *Inputs) standalone.Model {
	m := &interleaved{
		modules: in.whole("modules", 1, 1<<16), word: in.whole("word", 1, maxBytes), buffer: in.whole("buffer", 0, 1<<10),
		carry: in.word("buffered", "carried", "dropped") == "carried",
	}
	m.references = readReferences(in)
	m.settling = func() float64 { return settling(&m.source.Chain, 1) + float64(10*m.modules*m.buffer*m.buffer) }
	m.open = func(network.Options) analyser {
		return &interleavedRun{m, memory.NewModules(m.modules, m.buffer, m.carry)}
	}
	return m
}

func (*interleaved) Metrics() []string {
	return []string{"bandwidth_mean", "utilization", "bandwidth_pmf", "cycles"}
}

func (m *interleaved) moduleOf(address uint64) uint64 {
	return address / uint64(m.word) % uint64(m.modules)
}

func (m *interleaved) Solve(context.Context) standalone.Solution {
	const uniform, markov = "uniform-requests", "markov-requests"
	var s standalone.Solution
	chain, ok := m.source.Lump(func(item int) uint64 { return m.moduleOf(uint64(item) * m.source.Spacing) })
	if !ok {
		s.Notes = []string{leftOut(uniform+", "+markov, "a module has several addresses, so the modules follow no Markov chain")}
		return s
	}
	switch n := chain.Len(); {
	case !chain.Easton() || chain.Stay > 0 || slices.Max(chain.Shares) > slices.Min(chain.Shares)*(1+1e-12):
		s.Notes = append(s.Notes, leftOut(uniform, "the requests are not independent and alike for all modules"))
	case m.buffer > 0 && m.carry:
		s.Rows = m.rows(uniform, result.Approximation, analytic.UniformBandwidth(n, m.buffer))[:2]
		s.Notes = append(s.Notes, uniform+" supposes that each cycle finds the buffer empty, and so gives too much")
	default:
		s.Rows = m.rows(uniform, result.Exact, analytic.UniformBandwidth(n, m.buffer))
	}
	if m.buffer > 0 {
		s.Notes = append(s.Notes, leftOut(markov, "there is a buffer"))
		return s
	}
	if chain.Len() > maxModules {
		s.Notes = append(s.Notes, leftOut(markov, fmt.Sprintf("more than %d modules are in use", maxModules)))
	} else if pmf := analytic.Bandwidth(chain.Matrix()); math.IsNaN(pmf[1]) {
		s.Notes = append(s.Notes, leftOut(markov, "the cycles depend for good on the first request"))
	} else {
		s.Rows = append(s.Rows, m.rows(markov, result.Exact, pmf)...)
	}
	if chain.Len() <= 2*maxListed {
		s.Rows = append(s.Rows, standing(result.UpperBound, exact("path-bound", "bandwidth_mean", analytic.BandwidthBound(chain.Matrix()))))
	}
	return s
}

func (m *interleaved) rows(method string, kind result.Kind, pmf []float64) []result.Row {
	mean := 0.0
	var points []result.Row
	for k, p := range pmf {
		if mean += float64(k) * p; k > 0 && k <= maxListed {
			points = append(points, exactAt(method, "bandwidth_pmf", k, p))
		}
	}
	return append([]result.Row{
		standing(kind, exact(method, "bandwidth_mean", mean)), standing(kind, exact(method, "utilization", mean/float64(m.modules))),
	}, points...)
}

type interleavedRun struct {
	model *interleaved
	*memory.Modules
}

func (r *interleavedRun) take(list []reference.Reference) error {
	for _, ref := range list {
		if ref.Size > 0 && ref.Kind != reference.CopyBack {
			r.Request(int(r.model.moduleOf(ref.Address)))
		}
	}
	return nil
}

func (r *interleavedRun) lead() network.Metric {
	var served, cycles int64
	for k, n := range r.Cycles {
		served, cycles = served+int64(k)*n, cycles+n
	}
	return ratio("bandwidth_mean", served, cycles)
}

func (r *interleavedRun) collect(traced bool) []network.Metric {
	mean := r.lead()
	figures := []network.Metric{mean, ratio("utilization", mean.Top, mean.Bottom*float64(r.model.modules))}
	if traced {
		figures = append(figures, count("cycles", mean.Bottom))
	}
	for k := 1; k <= min(r.model.modules, maxListed); k++ {
		figures = append(figures, ratio(standalone.Point("bandwidth_pmf", k), r.Cycles[k], mean.Bottom))
	}
	clear(r.Cycles)
	return figures
}
