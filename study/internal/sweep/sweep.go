// Package sweep computes the points of a design, or takes them from a folder,
// and hands them on in order.
package sweep

import (
	"context"
	"maps"
	"sync"
	"sync/atomic"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/design"
	"github.com/lindley-sim/lindley/study/internal/folder"
	"github.com/lindley-sim/lindley/study/internal/parallel"
)

// ahead is how many finished points may wait for a slow one.
const ahead = 128

// A Case is a point that is ready to be computed.
type Case struct {
	Params result.Params // varied or not
	// Key is the same for two cases only if their outcomes are.
	Key string
	// Invalid says why the case cannot be computed, if so.
	Invalid string
	// Compute fails only for a cause outside the model.
	Compute func(ctx context.Context, workers int) (*folder.Point, error)
}

// A Sweep is an experiment and the way to carry it out.
type Sweep struct {
	Design   *design.Design
	Resolve  func(set map[string]string) Case
	Baseline map[string]string
	Folder   *folder.Folder // may be nil

	Shard, Shards int
	Workers       int
	Progress      func(stage string, done float64)

	threads          int          // for each point
	scout            atomic.Int64 // the next point to look at while waiting for another process
	computed, reused atomic.Int64
	lock             sync.Mutex
	damaged          []string
	early            map[string]bool // computed out of turn
	baselines        cache
}

// A visit is what became of one point of the design.
type visit struct {
	point, baseline *folder.Point
}

// size returns the number of points in this shard, and index the place of one in the design.
func (s *Sweep) size() int {
	return (s.Design.Len() - s.Shard + max(s.Shards, 1) - 1) / max(s.Shards, 1)
}

func (s *Sweep) index(i int) int { return s.Shard + i*max(s.Shards, 1) }

// Run hands each point to out, in the order of the design.
func (s *Sweep) Run(ctx context.Context, out *Output) error {
	n, workers := s.size(), parallel.Workers(s.Workers)
	s.threads, s.early = max(1, workers/max(n, 1)), map[string]bool{}
	err := parallel.InOrder(ctx, n, workers, ahead, s.visit, func(i int, v visit) error {
		s.Progress("sweeping", float64(i+1)/float64(n))
		return out.Add(v.point, v.baseline)
	})
	out.account(s)
	return err
}

func (s *Sweep) visit(ctx context.Context, i int) (v visit, err error) {
	set := s.Design.Point(s.index(i))
	own := s.Resolve(set)
	if len(s.Baseline) == 0 || own.Invalid != "" {
		v.point, err = s.obtain(ctx, own, i)
		return v, err
	}
	maps.Copy(set, s.Baseline)
	base := s.Resolve(set)
	shared := func() (*folder.Point, error) {
		return s.baselines.get(base.Key, func() (*folder.Point, error) { return s.obtain(ctx, base, i) })
	}
	if base.Key == own.Key {
		v.point, err = shared()
		return v, err
	}
	if v.point, err = s.obtain(ctx, own, i); err == nil {
		v.baseline, err = shared()
	}
	return v, err
}

// Missing returns a function that lists the places in the design of the points
// that the folder still lacks. Each call looks only at those that the last did.
func (s *Sweep) Missing() func() []int {
	var places []int
	var keys []string
	for i := range s.Design.Len() {
		if c := s.Resolve(s.Design.Point(i)); c.Invalid == "" {
			places, keys = append(places, i), append(keys, c.Key)
		}
	}
	return func() []int {
		left := 0
		for i, key := range keys {
			if s.Folder == nil || !s.Folder.Has(key) {
				places[left], keys[left] = places[i], key
				left++
			}
		}
		places, keys = places[:left], keys[:left]
		return append([]int(nil), places...)
	}
}

// maxBaselines bounds the memory that baselines take. One that has been dropped
// is read again from the folder or, without one, computed again.
const maxBaselines = 2048

// A cache keeps the latest baselines, and lets one thread work each out.
type cache struct {
	lock    sync.Mutex
	entries map[string]func() (*folder.Point, error)
	order   []string
}

func (c *cache) get(key string, obtain func() (*folder.Point, error)) (*folder.Point, error) {
	c.lock.Lock()
	entry := c.entries[key]
	if entry == nil {
		if c.entries == nil {
			c.entries = map[string]func() (*folder.Point, error){}
		}
		entry = sync.OnceValues(obtain)
		if c.entries[key], c.order = entry, append(c.order, key); len(c.order) > maxBaselines {
			delete(c.entries, c.order[0])
			c.order = c.order[1:]
		}
	}
	c.lock.Unlock()
	return entry()
}
