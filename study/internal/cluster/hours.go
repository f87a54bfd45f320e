package cluster

import (
	"math"
	"slices"
)

// outages are the spells in which nothing starts. They come again after the period.
type outages struct {
	spells [][2]float64
	period float64
}

// outages finds the hours in which jobs kept coming and none started, though
// half of the servers were free.
func (l Log) outages(events []event, servers float64) (found outages) {
	const shortest, fewest, most = hour, 3, 200
	size, busy, came := l.size(), 0.0, 0
	first, idle, idleTime := math.NaN(), math.NaN(), 0.0 // since the last start
	for _, e := range events {
		if !math.IsNaN(idle) {
			idleTime, idle = idleTime+e.at-idle, math.NaN()
		}
		switch e.kind {
		case arrives:
			if came++; came == 1 {
				first = e.at
			}
		case ends:
			busy -= size(e.job)
		case starts:
			if came >= fewest && idleTime >= shortest {
				found.spells = append(found.spells, [2]float64{math.Floor(first), math.Floor(e.at)})
			}
			busy, came, idleTime = busy+size(e.job), 0, 0
		}
		if came > 0 && busy <= servers/2 {
			idle = e.at
		}
	}
	if len(found.spells) > most {
		return outages{} // that is the daily round, and no outage
	}
	// Whole weeks keep an outage on its day of the week.
	if found.period = l.Jobs[len(l.Jobs)-1].Arrival; len(found.spells) > 0 {
		found.period = week * math.Ceil(max(found.period, found.spells[len(found.spells)-1][1]+1)/week)
	}
	return found
}

// HasOutages reports whether the rules have any.
func (r Rules) HasOutages() bool { return len(r.outages.spells) > 0 }

// WithoutOutages returns the rules for a time to come, whose outages no log can tell.
func (r Rules) WithoutOutages() Rules {
	r.outages = outages{}
	return r
}

// WithOutagesOf returns the rules with the outages that a log had.
func (r Rules) WithOutagesOf(l Log) Rules {
	r.outages = l.outages(l.schedule(), float64(r.Servers))
	return r
}

// A window is the hours of the week, counted from the first arrival, in which
// jobs of some lengths are let into the queue.
type window struct {
	above, upTo float64
	open        [hoursInWeek]bool
}

const hoursInWeek = week / hour

// A profile is, for each hour of the week, the starts of some jobs and the hours that they waited.
type profile struct {
	above, upTo    float64
	starts, waited [hoursInWeek]float64
}

func (p *profile) add(arrival, wait float64) {
	start := arrival + wait
	p.starts[int(start/hour)%hoursInWeek]++
	weeks := math.Floor(wait / week)
	for h := range p.waited {
		p.waited[h] += weeks
	}
	for t := arrival + weeks*week; t < start; t = hour * (math.Floor(t/hour) + 1) {
		p.waited[int(t/hour)%hoursInWeek] += (min(start, hour*(math.Floor(t/hour)+1)) - t) / hour
	}
}

func merged(profiles []profile) profile {
	sum := profile{above: profiles[0].above, upTo: profiles[len(profiles)-1].upTo}
	for _, p := range profiles {
		for h := range hoursInWeek {
			sum.starts[h] += p.starts[h]
			sum.waited[h] += p.waited[h]
		}
	}
	return sum
}

// likelihood is that of the quarters of days in which the jobs start.
func (p *profile) likelihood() (sum float64) {
	total := 0.0
	for quarter := range slices.Chunk(p.starts[:], 6) {
		count := 0.0
		for _, n := range quarter {
			count += n
		}
		total, sum = total+count, sum+count*math.Log(max(count, 1))
	}
	return sum - total*math.Log(max(total, 1))
}

// split parts profiles of rising length where the times of their starts differ most.
func split(profiles []profile, depth int) []profile {
	whole := merged(profiles)
	best, most := 0, whole.likelihood()+100 // about what 27 more parameters must earn
	for i := 1; i < len(profiles) && depth > 0; i++ {
		short, long := merged(profiles[:i]), merged(profiles[i:])
		if both := short.likelihood() + long.likelihood(); both > most {
			best, most = i, both
		}
	}
	if best == 0 {
		return []profile{whole}
	}
	return append(split(profiles[:best], depth-1), split(profiles[best:], depth-1)...)
}

// chances returns how likely a waiting job is to start in each hour, against the
// mean. An hour with little to go by is drawn towards the same hour of other days.
func (p *profile) chances() (chances [hoursInWeek]float64) {
	const prior = 2 // starts
	var starts, waited [24]float64
	var allStarts, allWaited float64
	for h := range hoursInWeek {
		starts[h%24], waited[h%24] = starts[h%24]+p.starts[h], waited[h%24]+p.waited[h]
		allStarts, allWaited = allStarts+p.starts[h], allWaited+p.waited[h]
	}
	mean := allStarts / allWaited
	for h := range chances {
		daily := (starts[h%24] + prior) / (mean*waited[h%24] + prior)
		chances[h] = daily * (p.starts[h] + prior) / (daily*mean*p.waited[h] + prior)
	}
	return chances
}

// windows returns candidates for the hours that are closed to jobs of each
// length: those in which a waiting job is much less likely to start than in others.
func (l Log) windows() (candidates [][]window) {
	if l.Jobs[len(l.Jobs)-1].Arrival-l.Jobs[0].Arrival < 3*week {
		return nil
	}
	hours := []float64{-1, 0.25, 0.5, 1, 2, 3, 4, 6, 8, 10, 12, 15, 18, 24, 36, 48, math.Inf(1)}
	profiles, length := make([]profile, len(hours)-1), l.length()
	for i := range profiles {
		profiles[i].above, profiles[i].upTo = hours[i]*hour, hours[i+1]*hour
	}
	for i := range l.Jobs {
		// A job that starts at once says when users work, and not when it may start.
		if job := &l.Jobs[i]; job.Wait > hour/4 {
			kind, _ := slices.BinarySearch(hours[1:], length(job)/hour)
			profiles[kind].add(job.Arrival, job.Wait)
		}
	}
	kinds := split(profiles, 2)
	for shortest := range kinds {
		for _, limit := range []float64{0.25, 0.5, 0.75} {
			var windows []window
			for _, p := range kinds[shortest:] {
				w := window{above: p.above, upTo: p.upTo}
				for h, chance := range p.chances() {
					w.open[h] = !(chance < limit)
				}
				if slices.Contains(w.open[:], false) && slices.Contains(w.open[:], true) {
					windows = append(windows, w)
				}
			}
			if len(windows) > 0 && !slices.ContainsFunc(candidates, func(other []window) bool { return slices.Equal(other, windows) }) {
				candidates = append(candidates, windows)
			}
		}
	}
	return candidates
}
