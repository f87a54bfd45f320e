package analytic

// Roode solves a closed set of jobs that change class, as if each class had a
// server of its own at every station (Roode, 1979). Where classes really share a
// server it is an approximation. Demands and results are by station and class.
//
// The utilization is the paper's: the mean share of a station's jobs that are of
// the class. The throughput is that which keeps the flows in balance, and not
// the paper's, which is worked out from the utilization and does not.
func Roode(jobs int, think float64, demands [][]float64) (throughput float64, present, utilization [][]float64) {
	terminals := []Chain{{Jobs: jobs, Think: think}}
	l := newLattice(terminals)
	none := make([]wide, jobs+1)
	none[0] = widen(1)
	for i, own := range demands {
		here, others := addServers(append([]wide(nil), none...), own), l.thinking(terminals)
		for j, theirs := range demands {
			if j != i {
				addServers(others, theirs)
			}
		}
		var all, fewer wide
		for n := range here {
			if all = all.plus(here[n].times(others[jobs-n])); n < jobs {
				fewer = fewer.plus(here[n].times(others[jobs-1-n]))
			}
		}
		throughput = fewer.over(all)
		present, utilization = append(present, make([]float64, len(own))), append(utilization, make([]float64, len(own)))
		for r, d := range own {
			var ofClass wide // the weight of n jobs here, times those of class r
			for n := 1; n <= jobs; n++ {
				ofClass = ofClass.plus(here[n-1]).times(widen(d))
				mean := ofClass.times(others[jobs-n]).over(all)
				present[i][r] += mean
				utilization[i][r] += mean / float64(n)
			}
		}
	}
	return throughput, present, utilization
}

// addServers convolves single servers into the constants of one chain, in place.
func addServers(g []wide, demands []float64) []wide {
	for _, d := range demands {
		for n := 1; n < len(g); n++ {
			g[n] = g[n].plus(g[n-1].times(widen(d)))
		}
	}
	return g
}
