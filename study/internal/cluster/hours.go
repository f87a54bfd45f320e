package cluster

import (
	"math"
	"slices"
)

const hoursInWeek = week / hour

// A window is the hours of the week, counted from the first arrival, in which
// jobs of some lengths are let into the queue.
type window struct {
	above, upTo float64
	open        [hoursInWeek]bool
}

// A tally counts the hours in which jobs were there to start, and those in which one did.
type tally struct{ wanted, started float64 }

func (t tally) plus(u tally) tally  { return tally{t.wanted + u.wanted, t.started + u.started} }
func (t tally) minus(u tally) tally { return tally{t.wanted - u.wanted, t.started - u.started} }
func (t tally) chance() float64     { return t.started / t.wanted }

func (t tally) likelihood() float64 {
	xLogX := func(x float64) float64 { return x * math.Log(max(x, 1)) }
	return xLogX(t.started) + xLogX(t.wanted-t.started) - xLogX(t.wanted)
}

// A profile is the tally of each hour of the week, for jobs of some lengths.
// Hours are counted, not jobs, since jobs start in bunches.
type profile struct {
	above, upTo float64
	hours       [hoursInWeek]tally
}

// profiles returns one for each range of lengths that has jobs.
func (l Log) profiles() (profiles []profile) {
	edges := []float64{0.25, 0.5, 1, 2, 3, 4, 6, 8, 10, 12, 15, 18, 24, 36, 48, math.Inf(1)}
	all, length := make([]profile, len(edges)), l.Length()
	counted, started := make([]int, len(edges)), map[[2]int]bool{}
	for i := range l.Jobs {
		job := &l.Jobs[i]
		if !(job.Wait >= 0) || job.Wait > 52*week {
			continue
		}
		kind, _ := slices.BinarySearch(edges, length(job)/hour)
		p, start := &all[kind], int((job.Arrival+job.Wait)/hour)
		for h := max(counted[kind], int(job.Arrival/hour)); h <= start; h++ {
			p.hours[h%hoursInWeek].wanted++
		}
		if counted[kind] = max(counted[kind], start+1); !started[[2]int{kind, start}] {
			started[[2]int{kind, start}] = true
			p.hours[start%hoursInWeek].started++
		}
	}
	above := math.Inf(-1)
	for kind, p := range all {
		if counted[kind] > 0 {
			p.above, p.upTo, above = above, edges[kind]*hour, edges[kind]*hour
			profiles = append(profiles, p)
		}
	}
	if len(profiles) > 0 {
		profiles[len(profiles)-1].upTo = math.Inf(1)
	}
	return profiles
}

// A stretch is so many hours from one on, and the same on each of some days in a row.
type stretch struct{ from, length, days int }

// A timetable is a window with the evidence for it.
type timetable struct {
	window
	gain     float64 // in log-likelihood, over one chance at all hours
	contrast float64 // the chance of a start in its closed hours, over that in the open ones
}

// timetableOf finds the stretch that differs most from the rest of the week:
// one on every day or, if weekly, one on five days in a row or one in all.
func timetableOf(profiles []profile, weekly bool) timetable {
	var sums [3*hoursInWeek + 1]tally
	for h := range 3 * hoursInWeek {
		sums[h+1] = sums[h]
		for i := range profiles {
			sums[h+1] = sums[h+1].plus(profiles[i].hours[h%hoursInWeek])
		}
	}
	whole, t := sums[hoursInWeek], timetable{contrast: 1}
	t.above, t.upTo = profiles[0].above, profiles[len(profiles)-1].upTo
	try := func(s stretch, discount float64) {
		var in tally
		for day := range s.days {
			in = in.plus(sums[s.from+24*day+s.length].minus(sums[s.from+24*day]))
		}
		out := whole.minus(in)
		if gain := discount * (in.likelihood() + out.likelihood() - whole.likelihood()); gain > t.gain && in.wanted > 0 && out.wanted > 0 {
			t.gain, t.contrast = gain, min(in.chance(), out.chance())/max(in.chance(), out.chance())
			for h := range t.open {
				since := (h - s.from + hoursInWeek) % hoursInWeek
				inside := since < s.length || since/24 < s.days && since%24 < s.length
				t.open[h] = inside == (in.chance() > out.chance())
			}
		}
	}
	const discount = 0.95 // a weekly timetable must be clearly better than a daily one
	for from := range hoursInWeek {
		for length := 1; length < hoursInWeek; length++ {
			if length < 24 && from < 24 {
				try(stretch{from, length, 7}, 1)
			}
			if length < 24 && weekly {
				try(stretch{from, length, 5}, discount)
			}
			if length <= hoursInWeek/2 && weekly {
				try(stretch{from, length, 1}, discount)
			}
		}
	}
	return t
}

// evidence is the gain in log-likelihood that a timetable must bring. Chance gives about a third of it.
const evidence = 25

// maxLengths is the most ranges of length that have timetables of their own.
const maxLengths = 4

// timetablesOf joins the neighbouring profiles that lose least by having one
// timetable, until they are few and each differs from the next.
func timetablesOf(profiles []profile, weekly bool) []timetable {
	var tables, joined []timetable
	for i := range profiles {
		tables = append(tables, timetableOf(profiles[i:i+1], weekly))
	}
	join := func(i int) timetable {
		return timetableOf(slices.DeleteFunc(slices.Clone(profiles), func(p profile) bool {
			return p.above < tables[i].above || p.upTo > tables[i+1].upTo
		}), weekly)
	}
	for i := range len(tables) - 1 {
		joined = append(joined, join(i))
	}
	for len(joined) > 0 {
		loss := func(i int) float64 { return tables[i].gain + tables[i+1].gain - joined[i].gain }
		best := 0
		for i := range joined {
			if loss(i) < loss(best) {
				best = i
			}
		}
		if len(tables) <= maxLengths && loss(best) > evidence+0.05*joined[best].gain {
			break
		}
		tables, joined = slices.Replace(tables, best, best+2, joined[best]), slices.Delete(joined, best, best+1)
		for i := max(0, best-1); i < min(best+1, len(joined)); i++ {
			joined[i] = join(i)
		}
	}
	return tables
}

// windows returns, by rising length, the hours outside which a job has less than half the chance to start.
func (l Log) windows() (windows []window) {
	span := l.Jobs[len(l.Jobs)-1].Arrival - l.Jobs[0].Arrival
	if span < week/2 || span > 5000*week {
		return nil
	}
	for _, t := range timetablesOf(l.profiles(), span >= 2*week) {
		if t.gain >= evidence && t.contrast <= 0.5 {
			windows = append(windows, t.window)
		}
	}
	return windows
}
