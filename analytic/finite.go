package analytic

// An Occupancy is the steady state of a queue that holds a limited number of jobs.
type Occupancy struct {
	Throughput float64
	Response   float64
	Jobs       []float64 // the share of the time that 0, 1, 2, … jobs are present
}

// BirthDeath solves a queue in which, with n jobs present, one more arrives at
// rate arrive(n) and one leaves at rate leave(n), up to a limit on their number.
// The rates of leaving must be above 0.
func BirthDeath(limit int, arrive, leave func(n int) float64) Occupancy {
	weights := make([]wide, limit+1)
	weights[0] = widen(1)
	for n := 1; n <= limit; n++ {
		weights[n] = weights[n-1].times(widen(arrive(n-1) / leave(n)))
	}
	o := Occupancy{Jobs: shares(weights)}
	for n := 1; n <= limit; n++ {
		o.Throughput += o.Jobs[n] * leave(n)
	}
	o.Response = meanOf(o.Jobs) / o.Throughput
	return o
}

// FiniteSource solves the queue of terminals that think for a mean time above 0
// and then wait for one of several servers. It is exact for any distribution of
// thinking if service is exponential or the servers are shared.
func FiniteSource(terminals int, think, service float64, servers int) Occupancy {
	return BirthDeath(terminals,
		func(n int) float64 { return float64(terminals-n) / think },
		func(n int) float64 { return float64(min(n, servers)) / service })
}

// MMcK solves M/M/c with room for so many jobs, waiting or in service, at any
// load. The last entry of Jobs is the share of arrivals that are lost.
func MMcK(q Queue, capacity int) Occupancy {
	return BirthDeath(capacity,
		func(int) float64 { return q.Rate },
		func(n int) float64 { return min(float64(n), q.servers()) / q.Service })
}
