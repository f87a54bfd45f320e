package memory

import (
	"slices"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/trace/reference"
)

// A Replacement says which line of a full set makes room.
type Replacement string

// The rules of replacement.
const (
	LRU    Replacement = "lru"
	FIFO   Replacement = "fifo"
	Random Replacement = "random"
)

// A Layout is the shape and the policies of a cache. An address lies in the line
// address / Line, and that in the set line mod Sets.
type Layout struct {
	Sets, Ways, Line int
	Replacement      Replacement
	Allocate         bool // a write that misses loads its line
	WriteBack        bool // a write that hits reaches memory only when its line leaves
	Invalidate       bool // a device's write removes the line, rather than updating it
}

// A Cache is a set-associative cache that starts empty.
type Cache struct {
	Layout
	Filled        int64 // entries in use
	Loads, Stores int64 // the lines read from memory, and the writes to it

	entries []entry // set by set, each with its newest or last used first
	used    []int32 // by set
	victims *dist.Stream
	refresh bool
}

type entry struct {
	line  uint64
	dirty bool
}

// NewCache returns an empty cache. The stream is for random replacement.
func NewCache(l Layout, victims *dist.Stream) *Cache {
	c := &Cache{Layout: l, entries: make([]entry, l.Sets*l.Ways), used: make([]int32, l.Sets), refresh: l.Replacement == LRU}
	if l.Replacement == Random {
		c.victims = victims
	}
	return c
}

// Access handles a reference. One that spans several lines hits only if all do.
func (c *Cache) Access(ref reference.Reference) (hit bool) {
	if ref.Size == 0 {
		for set := range c.used {
			for way := range slices.Backward(c.set(set)) {
				c.tend(set, way, ref.Kind)
			}
		}
		return true
	}
	hit = true
	for line, last := ref.Address/uint64(c.Line), (ref.Address+uint64(ref.Size-1))/uint64(c.Line); ; line++ {
		if hit = c.touch(line, ref.Kind) && hit; line == last {
			return hit
		}
	}
}

func (c *Cache) set(i int) []entry { return c.entries[i*c.Ways:][:c.used[i]] }

func (c *Cache) touch(line uint64, kind reference.Kind) (hit bool) {
	i := int(line % uint64(c.Sets))
	set := c.set(i)
	way := slices.IndexFunc(set, func(e entry) bool { return e.line == line })
	switch hit = way >= 0; {
	case kind >= reference.IOWrite:
		if hit {
			c.tend(i, way, kind)
		}
		return hit
	case !hit && kind == reference.Write && !c.Allocate:
		c.Stores++
		return false
	case !hit:
		set, way = c.load(i, line)
	}
	if kind == reference.Write || kind == reference.Modify {
		if set[way].dirty = c.WriteBack; !c.WriteBack {
			c.Stores++
		}
	}
	if way > 0 && (c.refresh || !hit) {
		front := set[way]
		copy(set[1:], set[:way])
		set[0] = front
	}
	return hit
}

// load puts a line into a set, and returns the set and the line's place in it.
func (c *Cache) load(i int, line uint64) (set []entry, way int) {
	if way = int(c.used[i]); way < c.Ways {
		c.used[i]++
		c.Filled++
		set = c.set(i)
	} else {
		if set, way = c.set(i), way-1; c.victims != nil {
			way = int(c.victims.Float64() * float64(c.Ways))
		}
		if set[way].dirty {
			c.Stores++
		}
	}
	c.Loads++
	set[way] = entry{line: line}
	return set, way
}

// tend does to a line what comes from outside the processor, which never counts as a use.
func (c *Cache) tend(i, way int, kind reference.Kind) {
	set := c.set(i)
	switch {
	case kind == reference.CopyBack && set[way].dirty:
		set[way].dirty = false
		c.Stores++
	case kind == reference.IOWrite && c.Invalidate:
		copy(set[way:], set[way+1:])
		c.used[i]--
		c.Filled--
	}
}
