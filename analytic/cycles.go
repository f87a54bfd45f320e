package analytic

// PriorityCycles solves jobs that each alternate between exponential bursts on one
// CPU and an exponential pause of a common mean, the earlier in the list
// preempting the later (Asztalos, 1979). It returns exactly the cycles of each in
// unit time, and the share of the time that the CPU is idle.
func PriorityCycles(bursts []float64, pause float64) (speeds []float64, idle float64) {
	// The transform of the busy period of the jobs so far, at each multiple of 1/pause.
	transform := make([]float64, len(bursts)+1)
	for k := range transform {
		transform[k] = 1
	}
	busy := 0.0
	idle = 1
	for above, burst := range bursts {
		i, returns := float64(above+1), float64(above)/pause
		completion := burst * (1 + returns*busy)
		busy = ((i-1)*(busy+(1-transform[1])*completion) + completion) / i
		for k := 1; k < len(transform)-above-1; k++ {
			own := 1 / (1 + burst*(float64(k)/pause+returns*(1-transform[k])))
			transform[k] = ((i-1)*(transform[k+1]+(transform[k]-transform[k+1])*own) + own) / i
		}
		left := 1 / (1 + i/pause*busy)
		speeds, idle = append(speeds, (idle-left)/burst), left
	}
	return speeds, idle
}
