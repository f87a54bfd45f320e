package arrivals

import (
	"cmp"
	"math"
	"slices"
)

// Closed is so many users, who each wait for one job and then think for an
// exponential time. The more jobs are present, the fewer arrive.
type Closed struct {
	Users int
	Think float64
	// The standard errors of their logarithms.
	UsersError, ThinkError float64
}

// Dispersion is that of a Poisson process, which is an upper bound.
func (Closed) Dispersion() float64 { return 1 }

// closed finds the likeliest number of users, given when each job arrived and left.
func (s *sample) closed(times, ends []float64) candidate {
	if len(ends) == 0 {
		return candidate{}
	}
	ends = slices.Sorted(slices.Values(ends))
	var found []float64 // how many arrivals found each number present
	var present float64 // the integral of that number
	left, now := 0, times[0]
	for i, t := range times {
		// The margin is for times that were rounded apart.
		for ; left < i && ends[left] <= t+1e-9*s.span/s.n; left++ {
			present, now = present+float64(i-left)*(ends[left]-now), ends[left]
		}
		present, now = present+float64(i-left)*(t-now), t
		for len(found) <= i-left {
			found = append(found, 0)
		}
		if i > 0 {
			found[i-left]++
		}
	}
	var profile []candidate
	for users := len(found); users < 100*len(found); users += 1 + (users-len(found))/50 {
		think := max(0, float64(users)*s.span-present) / s.n
		score := -s.n*math.Log(max(think, 1e-9*s.span/s.n)) - s.n - s.penalty(3)
		for n, count := range found {
			score += count * math.Log(float64(users-n))
		}
		profile = append(profile, candidate{Closed{Users: users, Think: think}, score})
	}
	best := slices.MaxFunc(profile, func(a, b candidate) int { return cmp.Compare(a.score, b.score) })
	// Four standard errors lie between the points at which the log-likelihood has fallen by 2.
	profile = slices.DeleteFunc(profile, func(c candidate) bool { return c.score < best.score-2 })
	p, low, high := best.Process.(Closed), profile[0].Process.(Closed), profile[len(profile)-1].Process.(Closed)
	p.UsersError = math.Log(float64(high.Users)/float64(low.Users)) / 4
	p.ThinkError = math.Hypot(math.Log(high.Think/low.Think)/4, 1/math.Sqrt(s.n))
	return candidate{p, best.score}
}
