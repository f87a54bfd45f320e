package analytic

// A Station is a place in a network where jobs queue. The zero Station is one
// server.
type Station struct {
	Servers float64 // 1 unless given; +Inf for a pure delay
}

func (s Station) servers() float64 { return max(s.Servers, 1) }

// A Chain is a set of like jobs in a network.
type Chain struct {
	Jobs  int     // the population
	Think float64 // the mean time from a job's end to the start of the next
	// Demands has, for each station, the mean number of visits by a job times
	// the mean service time of one.
	Demands []float64
}
