package models

import (
	"context"
	"math"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/internal/standalone"
	"github.com/lindley-sim/lindley/scenarios/internal/memory"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/trace/reference"
)

// cache is a set-associative cache before a slower memory (Badel and Leroudier, 1979).
type cache struct {
	references
	memory.Layout
	hitTime, missTime float64
}

const (
	maxWays    = 1 << 16
	maxEntries = 1 << 22
	// maxWork is the most steps that a method of theory may take: about a second.
	maxWork = 5e8
)

func cacheKind() Kind {
	return Kind{Name: "cache", build: newCache, Tables: sourceTables(), Params: append([]Param{
		{"ways", "8"}, {"sets", "64"}, {"line", "64"}, {"replacement", "lru"},
		{"write_hit", "back"}, {"write_miss", "allocate"}, {"io_write", "invalidate"}, {"hit_time", "1"}, {"miss_time", "4"},
		{"writes", "0"}, {"io_writes", "0"},
	}, sourceParams("4096", "1", "line")...)}
}

func newCache(in *Inputs) standalone.Model {
	m := &cache{hitTime: in.positive("hit_time"), missTime: in.positive("miss_time"), Layout: memory.Layout{
		Sets: in.whole("sets", 1, maxEntries), Ways: in.whole("ways", 1, maxWays), Line: in.whole("line", 1, maxBytes),
		Replacement: memory.Replacement(in.word("replacement", "lru", "fifo", "random")),
		Allocate:    in.word("write_miss", "allocate", "bypass") == "allocate",
		WriteBack:   in.word("write_hit", "back", "through") == "back",
		Invalidate:  in.word("io_write", "invalidate", "update") == "invalidate",
	}}
	if m.Sets > maxEntries/m.Ways {
		in.fail("sets", -1, "%d sets of %d ways are more entries than the limit of %d", m.Sets, m.Ways, maxEntries)
	}
	m.references = readReferences(in)
	s := m.source
	if s.Writes, s.IOWrites = in.share("writes"), in.share("io_writes"); s.IOWrites == 1 || s.Writes+s.IOWrites > 1+1e-12 {
		in.fail("io_writes", -1, "io_writes must be below 1, and with writes add up to 1 at most")
	}
	m.random = m.Replacement == memory.Random && m.Ways > 1
	m.settling = func() float64 { return settling(&s.Chain, 2*m.Sets*m.Ways*max(m.Line/int(s.Spacing), 1)) }
	m.open = func(o network.Options) analyser {
		return &cacheRun{model: m, Cache: memory.NewCache(m.Layout, dist.NewStream(o.Seed, o.Replication, "victims"))}
	}
	return m
}

func (*cache) Metrics() []string {
	return []string{
		"hit_ratio", "miss_ratio", "speedup", "fill_ratio", "memory_reads", "memory_writes",
		"references", "hits", "misses", "read_misses", "write_misses", "fetch_misses", "miss_trend",
	}
}

// Solve takes each set as a store of its own. A repeat always hits, and changes nothing.
func (m *cache) Solve(ctx context.Context) standalone.Solution {
	const method = "independent-references"
	s := m.source
	shares, reason := m.bySet(), ""
	switch {
	case !s.Easton():
		reason = "an address depends on the one before"
	case s.Writes > 0 && !m.Allocate:
		reason = "a write that misses loads nothing"
	case s.IOWrites > 0 && (m.Invalidate || s.Stay > 0):
		reason = "a device writes too"
	case m.work(shares) > maxWork:
		reason = "the sets have too many lines and ways"
	}
	if reason != "" {
		return standalone.Solution{Notes: []string{leftOut(method, reason)}}
	}
	hits := 0.0
	for _, set := range shares {
		switch share := total(set); {
		case ctx.Err() != nil:
			return standalone.Solution{}
		case len(set) <= m.Ways:
			hits += share
		case m.Replacement == memory.LRU:
			hits += share * analytic.LRUHits(normalised(set), m.Ways)[m.Ways]
		default:
			hits += share * analytic.FIFOHits(normalised(set), m.Ways)
		}
	}
	if hits = s.Stay + (1-s.Stay)*hits; hits > 1-1e-12 {
		hits = 1
	}
	return standalone.Solution{Rows: []result.Row{
		exact(method, "hit_ratio", hits), exact(method, "miss_ratio", 1-hits),
		exact(method, "speedup", analytic.CacheSpeedUp(hits, m.hitTime, m.missTime)),
	}}
}

// bySet returns the shares of the lines of each set that has any.
func (m *cache) bySet() [][]float64 {
	var sets [][]float64
	places, last := map[uint64]int{}, uint64(math.MaxUint64)
	for item, p := range m.source.Shares {
		if p == 0 {
			continue
		}
		line := uint64(item) * m.source.Spacing / uint64(m.Line)
		i, known := places[line%uint64(m.Sets)]
		if !known {
			i, places[line%uint64(m.Sets)], sets = len(sets), len(sets), append(sets, nil)
		}
		if line != last {
			sets[i], last = append(sets[i], 0), line
		}
		sets[i][len(sets[i])-1] += p
	}
	return sets
}

func (m *cache) work(sets [][]float64) float64 {
	work := 0.0
	for _, set := range sets {
		switch {
		case len(set) <= m.Ways:
		case m.Replacement == memory.LRU:
			work += lruWork(len(set), m.Ways)
		default:
			work += 10 * float64(len(set)) * float64(m.Ways)
		}
	}
	return work
}

func lruWork(items, depth int) float64 {
	return 30 * float64(items) * float64(depth+20) * math.Sqrt(float64(max(depth, 16)))
}

type cacheRun struct {
	*memory.Cache
	model *cache

	uses, hits int64
	misses     [reference.IOWrite]int64 // by kind
	filled     float64                  // summed over the uses
	missTimes  float64                  // summed, counting in uses
}

func (r *cacheRun) take(list []reference.Reference) error {
	for _, ref := range list {
		hit := r.Access(ref)
		if ref.Kind >= reference.IOWrite {
			continue
		}
		if r.uses, r.filled = r.uses+1, r.filled+float64(r.Filled); hit {
			r.hits++
		} else {
			r.misses[ref.Kind]++
			r.missTimes += float64(r.uses)
		}
	}
	return nil
}

func (r *cacheRun) lead() network.Metric { return ratio("hit_ratio", r.hits, r.uses) }

func (r *cacheRun) collect(traced bool) []network.Metric {
	m, uses, misses := r.model, float64(r.uses), float64(r.uses-r.hits)
	figures := []network.Metric{
		r.lead(), ratio("miss_ratio", misses, uses),
		ratio("speedup", uses*m.missTime, float64(float64(r.hits)*m.hitTime)+float64(misses*m.missTime)),
		ratio("fill_ratio", r.filled, uses*float64(m.Sets*m.Ways)),
		ratio("memory_reads", r.Loads, uses), ratio("memory_writes", r.Stores, uses),
	}
	if traced {
		figures = append(figures, count("references", uses), count("hits", r.hits), count("misses", misses),
			count("read_misses", r.misses[reference.Read]+r.misses[reference.Modify]), count("write_misses", r.misses[reference.Write]),
			count("fetch_misses", r.misses[reference.Fetch]), missTrend(r.missTimes, misses, uses))
	}
	r.Loads, r.Stores = 0, 0
	*r = cacheRun{Cache: r.Cache, model: m}
	return figures
}

// missTrend is Laplace's test: how far the mean time of the misses lies from the
// middle, in standard deviations of a steady Poisson stream.
func missTrend(times, misses, length float64) network.Metric {
	return ratio("miss_trend", times-float64(misses*length/2), length*math.Sqrt(misses/12))
}
