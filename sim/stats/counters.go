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
	into, more := c.low[at:][:to-from], other.low[from:to]
	for i := 0; i < len(more); i++ {
		i += addSmall(into[i:], more[i:])
		if into[i] += more[i]; into[i] < more[i] {
			c.carry(at+i, wrap)
		}
	}
	if other.carried != nil {
		for i, n := range other.carried[from:to] {
			c.carry(at+i, n)
		}
	}
}

// addSmall adds counters four at a time, up to the first that might carry. It
// leaves at least one, and returns how many it has added.
func addSmall(into, more []uint16) (n int) {
	for ; n+4 < len(more); n += 4 {
		four := (*[4]uint16)(into[n : n+4])
		a, b := pack(four), pack((*[4]uint16)(more[n:n+4]))
		if (a|b)&0x8000_8000_8000_8000 != 0 {
			break
		}
		a += b
		four[0], four[1], four[2], four[3] = uint16(a), uint16(a>>16), uint16(a>>32), uint16(a>>48)
	}
	return n
}

func pack(c *[4]uint16) uint64 {
	return uint64(c[0]) | uint64(c[1])<<16 | uint64(c[2])<<32 | uint64(c[3])<<48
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
