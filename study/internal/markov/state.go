package markov

import "slices"

// A state is a few lists of jobs, one after another in one slice, so that it is
// quick to copy and to compare. Like jobs that stand together are one run.
type state []run

// A run packs a list, a job and a count, from the high bits down.
type run uint64

// A job is a token and, in a branch of a fork, the place of that fork among the joins.
type job uint32

const (
	countBits  = 24
	familyBits = 12
	tokenBits  = 16

	maxCount    = 1<<countBits - 1
	maxFamilies = 1<<familyBits - 1
	maxTokens   = 1 << tokenBits
)

// A list holds jobs in an order that matters, or else sorted, so that states
// which differ in nothing that matters are equal.
type list int

// After these, each place has a line and a list of those served or holding.
const (
	census list = iota // the jobs in the system, by source
	clocks             // delays, sources, and servers that fail
	joins              // forks under way, oldest first, counting their branches
	turns              // picks in turn, counting the stations passed
	placeLists
)

func (p *place) line() list   { return placeLists + 2*list(p.index) }
func (p *place) active() list { return p.line() + 1 }

func newJob(token, family int) job { return job(token<<familyBits | family) }

func (j job) token() int  { return int(j >> familyBits) }
func (j job) family() int { return int(j & maxFamilies) }

func newRun(l list, j job, count int) run {
	return run(l)<<(countBits+familyBits+tokenBits) | run(j)<<countBits | run(count)
}

func (r run) list() list       { return list(r >> (countBits + familyBits + tokenBits)) }
func (r run) job() job         { return job(r>>countBits) & (1<<(familyBits+tokenBits) - 1) }
func (r run) count() int       { return int(r & maxCount) }
func (r run) alike(o run) bool { return r>>countBits == o>>countBits }

// span returns where a list begins and ends.
func (s state) span(l list) (from, to int) {
	for from < len(s) && s[from].list() < l {
		from++
	}
	for to = from; to < len(s) && s[to].list() == l; {
		to++
	}
	return from, to
}

func (s state) runs(l list) []run {
	from, to := s.span(l)
	return s[from:to]
}

func (s state) total(l list) int {
	total := 0
	for _, r := range s.runs(l) {
		total += r.count()
	}
	return total
}

func (s state) present(p *place) int {
	if p.index == 0 {
		return s.total(census)
	}
	return s.total(p.line()) + s.total(p.active())
}

// insert puts a run before position i.
func (s *state) insert(i int, r run) {
	switch runs := *s; {
	case i > 0 && runs[i-1].alike(r):
		runs[i-1] += run(r.count())
	case i < len(runs) && runs[i].alike(r):
		runs[i] += run(r.count())
	default:
		runs = append(runs, 0)
		copy(runs[i+1:], runs[i:])
		runs[i], *s = r, runs
	}
}

// find returns where a job is, or belongs, in a sorted list.
func (s state) find(l list, j job) int {
	i, r := 0, newRun(l, j, 0)
	for i < len(s) && s[i] < r {
		i++
	}
	return i
}

// add puts a job into a sorted list.
func (s *state) add(l list, j job) { s.insert(s.find(l, j), newRun(l, j, 1)) }

// remove takes a job out of a sorted list.
func (s *state) remove(l list, j job) { s.take(s.find(l, j), 1) }

// take takes some jobs out of the run at i.
func (s *state) take(i, count int) job {
	runs := *s
	taken := runs[i]
	if runs[i] -= run(count); runs[i].count() > 0 {
		return taken.job()
	}
	end := i + 1
	if i > 0 && end < len(runs) && runs[i-1].alike(runs[end]) {
		runs[i-1] += run(runs[end].count())
		end++
	}
	*s = slices.Delete(runs, i, end)
	return taken.job()
}

// replace changes one job of the run at i, after skipping some, and leaves it in its place.
func (s *state) replace(i, skip int, j job) {
	old := (*s)[i]
	l := old.list()
	*s = slices.Replace(*s, i, i+1, newRun(l, old.job(), skip), newRun(l, j, 1), newRun(l, old.job(), old.count()-skip-1))
	kept := (*s)[:max(i-1, 0)]
	for _, r := range (*s)[len(kept):] {
		switch last := len(kept) - 1; {
		case r.list() == l && r.count() == 0:
		case r.list() == l && last >= 0 && kept[last].alike(r):
			kept[last] += run(r.count())
		default:
			kept = append(kept, r)
		}
	}
	*s = kept
}

// dropEndedJoins numbers the forks under way from 1 again. That keeps their order, and so that of every list.
func (s *state) dropEndedJoins() {
	from, to := s.span(joins)
	for i := to - 1; i >= from; i-- {
		if (*s)[i].count() > 0 {
			continue
		}
		*s = slices.Delete(*s, i, i+1)
		for k, r := range *s {
			if r.job().family() > i-from+1 {
				(*s)[k] -= 1 << countBits
			}
		}
	}
}

// A register numbers the states in the order that they are found. It is written
// out because a map would copy each state into a string.
type register struct {
	runs  []run
	ends  []int32
	slots []int32 // a state's number plus 1, by its hash
}

func (g *register) len() int { return len(g.ends) }

func (g *register) state(i int) state {
	if i == 0 {
		return g.runs[:g.ends[0]]
	}
	return g.runs[g.ends[i-1]:g.ends[i]]
}

func (g *register) number(s state) int {
	if 2*g.len() >= len(g.slots) {
		g.slots = make([]int32, max(256, 4*len(g.slots)))
		for i := range g.len() {
			*g.slot(g.state(i)) = int32(i + 1)
		}
	}
	slot := g.slot(s)
	if *slot == 0 {
		g.runs = append(g.runs, s...)
		g.ends = append(g.ends, int32(len(g.runs)))
		*slot = int32(g.len())
	}
	return int(*slot) - 1
}

func (g *register) slot(s state) *int32 {
	hash := uint64(0)
	for _, r := range s {
		hash = (hash ^ uint64(r)) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	for ; ; hash++ {
		if slot := &g.slots[hash&uint64(len(g.slots)-1)]; *slot == 0 || slices.Equal(g.state(int(*slot)-1), s) {
			return slot
		}
	}
}
