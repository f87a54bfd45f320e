package stats

// Counters are the bins of a sketch. Only their low 16 bits are touched by every
// value, so that the sketches of a large model fit in the processor's cache.
type counters struct {
	low     []uint16
	carried []int64 // the rest, or nil if there is none yet
}

const wrap = 1 << 16

func (c *counters) at(i int) int64 {
	if c.carried == nil {
		return int64(c.low[i])
	}
	return c.carried[i] + int64(c.low[i])
}

func (c *counters) increment(i int) {
	if c.low[i]++; c.low[i] == 0 {
		c.carry(i, wrap)
	}
}

func (c *counters) carry(i int, n int64) {
	if c.carried == nil {
		c.carried = make([]int64, len(c.low))
	}
	c.carried[i] += n
}

// addAll adds the counters of other in [from, to) to those from at on.
func (c *counters) addAll(at int, other *counters, from, to int) {
	into := c.low[at:][:to-from]
	for i, n := range other.low[from:to] {
		if into[i] += n; into[i] < n {
			c.carry(at+i, wrap)
		}
	}
	if other.carried != nil {
		for i, n := range other.carried[from:to] {
			c.carry(at+i, n)
		}
	}
}

// sum returns the total of the counters in [from, to).
func (c *counters) sum(from, to int) (total int64) {
	for _, n := range c.low[from:to] {
		total += int64(n)
	}
	if c.carried != nil {
		for _, n := range c.carried[from:to] {
			total += n
		}
	}
	return total
}
