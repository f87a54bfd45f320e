package analytic

import "math"

// FlowEquivalent approximates one chain, open or closed, of which at most
// memory jobs are admitted to a product-form network at once. The network is
// replaced by one server whose rate with n jobs is the network's throughput with
// n jobs. The response includes the wait for admission. It is exact if jobs
// never think, or if the memory admits them all.
func FlowEquivalent(stations []Station, chain Chain, memory int) (Steady, error) {
	if chain.Jobs > 0 {
		memory = min(memory, chain.Jobs)
	}
	s, inner, steps := newSteady(1, len(stations)), Chain{Jobs: memory}, 0.0
	var queues []Station
	var index []int
	for k, st := range stations {
		if st.Servers >= float64(memory) && len(st.Speeds) == 0 {
			s.Residence[0][k], inner.Think = chain.Demands[k], inner.Think+chain.Demands[k]
			continue
		}
		queues, index, inner.Demands = append(queues, st), append(index, k), append(inner.Demands, chain.Demands[k])
		steps += float64(memory) * float64(memory) * (3 + math.Log2(float64(len(stations)))*float64(1+st.varying(0, memory)))
	}
	if steps > maxWideSteps || max(chain.Jobs, memory) > maxWideSteps/32 {
		return Steady{}, ErrTooLarge
	}
	rates := throughputs(queues, inner)
	admitted, waiting, err := admission(chain, rates)
	if err != nil {
		return Steady{}, err
	}
	for m := 1; m <= memory; m++ {
		s.Throughput[0] += admitted[m] * rates[m]
	}
	for inner.Jobs = 1; inner.Jobs <= memory; inner.Jobs++ {
		share := admitted[inner.Jobs] * rates[inner.Jobs] / s.Throughput[0]
		if share < 1e-18 {
			continue
		}
		full, err := Convolution(queues, []Chain{inner})
		if err != nil {
			return Steady{}, err
		}
		for i, time := range full.Residence[0] {
			s.Residence[0][index[i]] += share * time
		}
	}
	s.Response[0] = sum(s.Residence[0]) + waiting/s.Throughput[0]
	return s, nil
}

// admission returns the distribution of the jobs admitted and the mean number
// that wait, given the rate of completions with each number admitted.
func admission(chain Chain, rates []float64) (admitted []float64, waiting float64, err error) {
	memory := len(rates) - 1
	leave := func(n int) float64 { return rates[min(n, memory)] }
	switch {
	case chain.Jobs == 0:
		load := chain.Rate / rates[memory]
		if !(load < 1-1e-12) {
			return nil, 0, errOverloaded
		}
		// From a full memory on, the chances fall geometrically.
		admitted = BirthDeath(memory, func(int) float64 { return chain.Rate }, leave).Jobs
		admitted[memory] /= 1 - load
		divide(admitted, sum(admitted))
		return admitted, admitted[memory] * load / (1 - load), nil
	case chain.Think == 0:
		admitted = make([]float64, memory+1)
		admitted[memory] = 1
		return admitted, float64(chain.Jobs - memory), nil
	}
	present := BirthDeath(chain.Jobs, func(n int) float64 { return float64(chain.Jobs-n) / chain.Think }, leave).Jobs
	waiting = meanOf(present[memory:])
	present[memory] = sum(present[memory:])
	return present[:memory+1], waiting, nil
}
