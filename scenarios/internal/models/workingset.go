package models

import (
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/scenarios/internal/memory"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/trace/reference"
)

// workingSet measures how many pages a program needs: those of a window of
// references (Hofri and Tzelnic, 1979), and the depth of each in an LRU stack.
type workingSet struct {
	references
	page, window int
}

const (
	maxWindow = 1 << 26
	maxPages  = 1 << 24
	// maxMatrix is the most states of a chain whose matrix is written out.
	maxMatrix = 1000
)

func workingSetKind() Kind {
	return Kind{Name: "working_set", build: newWorkingSet, Tables: sourceTables(), Params: append([]Param{
		{"window", "1024"}, {"page", "4096"},
	}, sourceParams("256", "1", "page")...)}
}

func newWorkingSet(in *Inputs) standalone.Model {
	m := &workingSet{window: in.whole("window", 1, maxWindow), page: in.whole("page", 1, maxBytes)}
	m.references = readReferences(in)
	m.settling = func() float64 { return float64(m.window) + settling(&m.source.Chain, m.source.Len()) }
	m.open = func(network.Options) analyser {
		return &workingSetRun{model: m, window: memory.Window{Length: m.window}, turnover: memory.Turnover{Length: m.window}}
	}
	return m
}

func (*workingSet) Metrics() []string {
	return []string{
		"working_set_mean", "miss_ratio", "working_set_square", "working_set_variance", "turnover_mean", "working_set_pmf", "stack_distance_cdf",
		"references", "pages", "working_set_max",
	}
}

func (m *workingSet) pageOf(item int) uint64 { return uint64(item) * m.source.Spacing / uint64(m.page) }

// pages returns the number of pages of the source.
func (m *workingSet) pages() int {
	return int(min(m.pageOf(m.source.Len()-1)+1, uint64(m.source.Len())))
}

// depths lists the points of the distribution of stack distances: all up to 8,
// and then two in each octave.
func depths(pages int) []int {
	var list []int
	for depth := 1; depth < pages; {
		if list = append(list, depth); depth < 8 {
			depth++
		} else {
			depth += 1 << (bits.Len(uint(depth)) - 2)
		}
	}
	return append(list, pages)
}

func (m *workingSet) Solve(ctx context.Context) standalone.Solution {
	const method, stack = "taboo-probabilities", "independent-references"
	var s standalone.Solution
	chain, ok := m.source.Lump(m.pageOf)
	if !ok {
		s.Notes = []string{leftOut(method+", "+stack, "a page has several addresses, so the pages follow no Markov chain")}
		return s
	}
	n, window := float64(chain.Len()), float64(m.window)
	size, miss := math.NaN(), 0.0
	if chain.Easton() {
		size, miss = analytic.EastonWorkingSet(chain.Shares, chain.Stay, m.window)
	} else if n <= maxMatrix && n*n*n*window <= maxWork {
		size, miss = analytic.WorkingSet(chain.Matrix(), m.window)
	}
	if math.IsNaN(size) {
		s.Notes = append(s.Notes, leftOut(method, "there are too many pages for so long a window"))
	} else {
		s.Rows = []result.Row{exact(method, "working_set_mean", size), exact(method, "miss_ratio", miss)}
	}
	if math.Pow(2, n)*n*n*window <= maxWork && n <= maxModules && ctx.Err() == nil {
		square := 0.0
		var points []result.Row
		for k, p := range analytic.WorkingSetSizes(chain.Matrix(), m.window)[1 : min(chain.Len(), m.window)+1] {
			square, points = square+p*float64((k+1)*(k+1)), append(points, exactAt(method, "working_set_pmf", k+1, p))
		}
		s.Rows = append(s.Rows, exact(method, "working_set_square", square), exact(method, "working_set_variance", max(square-size*size, 0)))
		s.Rows = append(s.Rows, points...)
	}
	if !chain.Easton() {
		s.Notes = append(s.Notes, leftOut(stack, "a page depends on the one before"))
		return s
	}
	points := depths(chain.Len())
	for len(points) > 0 && lruWork(chain.Len(), points[len(points)-1]) > maxWork/4 {
		points = points[:len(points)-1]
	}
	if len(points) > 0 && ctx.Err() == nil {
		hits := analytic.LRUHits(chain.Shares, points[len(points)-1])
		for _, depth := range points {
			s.Rows = append(s.Rows, exactAt(stack, "stack_distance_cdf", depth, chain.Stay+(1-chain.Stay)*hits[depth]))
		}
	}
	return s
}

type workingSetRun struct {
	model    *workingSet
	pages    memory.Pages
	window   memory.Window
	turnover memory.Turnover
	stack    memory.Stack
	totals   workingSetTotals
}

type workingSetTotals struct {
	uses, misses    int64
	windows, sum    int64 // of the sizes of full windows
	changes, blocks int64
	sizes, depths   []int64 // how often each came; a depth of 0 is a first reference
}

func (r *workingSetRun) take(list []reference.Reference) error {
	t := &r.totals
	for _, ref := range list {
		if ref.Kind >= reference.IOWrite {
			continue
		}
		page := r.pages.Number(ref.Address / uint64(r.model.page))
		if t.uses++; r.window.Touch(page) {
			t.misses++
		}
		if r.window.Full() {
			t.windows, t.sum, t.sizes = t.windows+1, t.sum+int64(r.window.Size), counted(t.sizes, r.window.Size)
		}
		if changed, ended := r.turnover.Touch(page); ended {
			t.changes, t.blocks = t.changes+int64(changed), t.blocks+1
		}
		t.depths = counted(t.depths, r.stack.Touch(page))
	}
	if r.pages.Len() > maxPages {
		return fmt.Errorf("the trace touches more than %d pages, which is the limit; raise the parameter page", maxPages)
	}
	return nil
}

// counted adds one to a histogram.
func counted(counts []int64, at int) []int64 {
	for at >= len(counts) {
		counts = append(counts, 0)
	}
	counts[at]++
	return counts
}

func (r *workingSetRun) lead() network.Metric {
	return ratio("working_set_mean", r.totals.sum, r.totals.windows)
}

func (r *workingSetRun) collect(traced bool) []network.Metric {
	t, pages, square := r.totals, r.model.pages(), 0.0
	for size, n := range t.sizes {
		square += float64(float64(n) * float64(size) * float64(size))
	}
	figures := []network.Metric{r.lead(), ratio("miss_ratio", t.misses, t.uses), ratio("turnover_mean", t.changes, t.blocks)}
	largest := min(pages, r.model.window)
	if traced {
		pages, largest = r.pages.Len(), len(t.sizes)-1
		mean := float64(t.sum) / float64(max(t.windows, 1))
		figures = append(figures, ratio("working_set_variance", max(square-float64(mean*float64(t.sum)), 0), t.windows),
			ratio("working_set_max", float64(max(largest, 0)), min(t.windows, 1)), count("references", t.uses), count("pages", int64(pages)))
	} else {
		figures = append(figures, ratio("working_set_square", square, t.windows))
	}
	for size := 1; size <= largest && largest <= maxListed; size++ {
		figures = append(figures, ratio(standalone.Point("working_set_pmf", size), between(t.sizes, size, size), t.windows))
	}
	for _, depth := range depths(max(pages, 1)) {
		figures = append(figures, ratio(standalone.Point("stack_distance_cdf", depth), between(t.depths, 1, depth), t.uses))
	}
	r.totals = workingSetTotals{}
	return figures
}

// between adds up a histogram from one value to another.
func between(counts []int64, low, high int) (n int64) {
	for i := low; i <= high && i < len(counts); i++ {
		n += counts[i]
	}
	return n
}
