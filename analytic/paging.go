package analytic

// PageLoads returns the exact mean number of pages that a command loads, if it
// starts with none and is ejected, to start again, by a fault at its limit
// (Brandwajn and Hernandez, 1979). Its CPU time is exponential with mean work, and
// with m pages so is the CPU time to a fault, with mean between(m).
//
// With the demands that follow, [FlowEquivalent] is the paper's solver.
func PageLoads(limit int, work float64, between func(pages int) float64) float64 {
	var loads, time float64
	reach := 1.0
	for pages := 1; pages <= limit; pages++ {
		faults := 1 / between(pages)
		loads, time = loads+reach, time+reach/(faults+1/work)
		reach *= faults / (faults + 1/work)
	}
	return work * loads / time
}
