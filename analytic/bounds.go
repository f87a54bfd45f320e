package analytic

import "slices"

// MeanValueBounds bounds a closed system that admits at most memory jobs at
// once, or all of them if memory is 0 (Arthurs and Stuck, 1979). The response
// includes the wait for admission.
//
// The bounds hold for any distributions and any order of service, provided that a
// job uses one server at a time, that no server idles while a job waits for it,
// and that no job is lost. A delay within a job is a station with unlimited servers.
func MeanValueBounds(stations []Station, chain Chain, memory int) (throughput, response Bounds) {
	jobs, total := float64(chain.Jobs), sum(chain.Demands)
	admitted := jobs
	if memory > 0 {
		admitted = min(jobs, float64(memory))
	}
	// The least and the greatest mean time between completions in a busy system.
	least, most := total/admitted, 0.0
	for k, demand := range chain.Demands {
		pace := demand / min(admitted, stations[k].servers())
		least, most = max(least, pace), most+pace
	}
	return chain.between(max(total, jobs*least-chain.Think), jobs*most)
}

// BalancedBounds bounds a closed product-form network of single servers by two
// whose stations all have the same demand: the mean and the greatest. Delays
// count as thinking.
func BalancedBounds(chain Chain) (throughput, response Bounds) {
	jobs, total, most := float64(chain.Jobs), sum(chain.Demands), slices.Max(chain.Demands)
	mean := total / float64(len(chain.Demands))
	return chain.between(
		max(jobs*most-chain.Think, total+(jobs-1)*mean/(1+chain.Think/total)),
		total+(jobs-1)*most/(1+chain.Think/(jobs*total)))
}

// between turns bounds on the response into bounds on both, by Little's law.
func (c Chain) between(fastest, slowest float64) (throughput, response Bounds) {
	jobs := float64(c.Jobs)
	return Bounds{jobs / (c.Think + slowest), jobs / (c.Think + fastest)}, Bounds{fastest, slowest}
}
