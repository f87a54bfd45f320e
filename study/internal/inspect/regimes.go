package inspect

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mathext"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/trace"
)

// Regimes are found after Lin, by comparing the counts of transitions between
// states on either side of a boundary. A job's state is whether the gap before
// it, and whether its service, is above the median.
const (
	states     = 4
	maxBlocks  = 400 // a boundary lies between two blocks
	minBlock   = 25  // jobs
	minRegime  = 100 // jobs
	maxRegimes = 12
	// falseRegime is the chance of a boundary where there is none, over all that are tried.
	falseRegime = 0.001
	// minContrast is the least chi-square for each job. Without it a long trace
	// would be cut wherever it differs in the slightest.
	minContrast = 0.0025
)

type transitions [states][states]float64

// A block is a run of jobs.
type block struct {
	moves      transitions
	jobs, work float64
	from       float64
}

func (b *block) add(other *block, sign float64) {
	for i := range states {
		for j := range states {
			b.moves[i][j] += sign * other.moves[i][j]
		}
	}
	b.jobs, b.work = b.jobs+sign*other.jobs, b.work+sign*other.work
}

func total(blocks []block) block {
	sum := block{from: blocks[0].from}
	for i := range blocks {
		sum.add(&blocks[i], 1)
	}
	return sum
}

// homogeneity is the chi-square test of whether two sets of counts come from one
// Markov chain. It stands in for Lin's statistic, whose covariance is singular.
func homogeneity(a, b *transitions) (chiSquare float64, freedom int, p float64) {
	for i := range states {
		var fromA, fromB float64
		for j := range states {
			fromA, fromB = fromA+a[i][j], fromB+b[i][j]
		}
		if fromA == 0 || fromB == 0 {
			continue
		}
		freedom--
		for j := range states {
			if share := (a[i][j] + b[i][j]) / (fromA + fromB); share > 0 {
				offA, offB := a[i][j]-fromA*share, b[i][j]-fromB*share
				chiSquare += offA*offA/(fromA*share) + offB*offB/(fromB*share)
				freedom++
			}
		}
	}
	if freedom == 0 {
		return 0, 0, 1
	}
	return chiSquare, freedom, mathext.GammaIncRegComp(float64(freedom)/2, chiSquare/2)
}

// boundary returns where blocks differ most from side to side, and by how much,
// or 0 if they are alike. Each test is made at the given level.
func boundary(blocks []block, level float64) (at int, chiSquare float64) {
	var before block
	after := total(blocks)
	for i := 1; i < len(blocks); i++ {
		before.add(&blocks[i-1], 1)
		after.add(&blocks[i-1], -1)
		shorter := min(before.jobs, after.jobs)
		if q, _, p := homogeneity(&before.moves, &after.moves); shorter >= minRegime && p < level && q > max(chiSquare, 2*minContrast*shorter) {
			at, chiSquare = i, q
		}
	}
	return at, chiSquare
}

// regimes returns the first block of each, and then the number of blocks.
func regimes(blocks []block) []int {
	edges, level := []int{0, len(blocks)}, falseRegime/float64(len(blocks))
	for len(edges) <= maxRegimes {
		best, most := 0, 0.0
		for i, from := range edges[:len(edges)-1] {
			// A short regime hides among long ones, so the halves are tried as well as the whole.
			until, half := edges[i+1], (edges[i+1]-from)/2
			for _, part := range [][2]int{{from, until}, {from, from + half}, {from + half/2, until - half/2}, {from + half, until}} {
				if part[1]-part[0] < 2 {
					continue
				}
				if at, q := boundary(blocks[part[0]:part[1]], level/4); q > most {
					best, most = part[0]+at, q
				}
			}
		}
		if best == 0 {
			break
		}
		edges = append(edges, best)
		slices.Sort(edges)
	}
	// A boundary was placed with other regimes in view, and is now settled between its neighbours.
	for i := 1; i+1 < len(edges); i++ {
		if at, _ := boundary(blocks[edges[i-1]:edges[i+1]], level); at > 0 {
			edges[i] = edges[i-1] + at
		} else {
			edges = slices.Delete(edges, i, i+1)
			i--
		}
	}
	return edges
}

func (in *inspection) addRegimes(ctx context.Context, until float64, gaps, services *series) error {
	if gaps.n < 2*minRegime {
		return nil
	}
	// The margin keeps the rounding of equal values from parting them.
	longGap, longService := gaps.sketch.Quantile(0.5)*1.01, services.sketch.Quantile(0.5)*1.01
	size := float64(max(minBlock, gaps.n/maxBlocks+1))
	var blocks []block
	previous, last := 0, 0.0
	err := in.arrivals(ctx, until, func(r *trace.Record, gap float64) {
		if len(blocks) == 0 || blocks[len(blocks)-1].jobs == size {
			blocks = append(blocks, block{from: r.Arrival})
		}
		b, state := &blocks[len(blocks)-1], 0
		if gap > longGap {
			state = 1
		}
		if r.Service > longService {
			state += 2
		}
		b.moves[previous][state]++
		_, service, _ := r.Times()
		b.jobs, b.work, previous, last = b.jobs+1, b.work+service, state, r.Arrival
	})
	if err != nil {
		return err
	}
	edges := regimes(blocks)
	in.add(result.All, "regimes", float64(len(edges)-1))
	blocks = append(blocks, block{from: last})
	var changes []string
	for i, edge := range edges[1:] {
		sum, end := total(blocks[edges[i]:edge]), blocks[edge].from
		if end == sum.from {
			continue // a crowd that came at one instant has no rate
		}
		in.addSlice("regime", "arrival_rate", sum.from, end, sum.jobs/(end-sum.from))
		if in.trace.HasService {
			in.addSlice("regime", "service_mean", sum.from, end, sum.work/sum.jobs)
		}
		if i > 0 {
			changes = append(changes, "+"+strconv.FormatFloat(sum.from, 'f', max(0, 5-int(math.Log10(max(sum.from, 1e-9)))), 64)+"s")
		}
	}
	if len(changes) > 0 {
		in.note("the workload changes regime at %s from the first arrival; --from and --until look at one", strings.Join(changes, ", "))
	}
	return nil
}
