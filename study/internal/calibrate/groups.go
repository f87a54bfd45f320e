package calibrate

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/lindley-sim/lindley/study/internal/replay"
	"github.com/lindley-sim/lindley/trace"
)

const (
	maxGroups = 12
	minGroup  = 30 // jobs; fewer say little of a distribution, and join the others
)

// lengthNames are those of groups of rising length, by how many there are.
var lengthNames = [][]string{{"jobs"}, {"short", "long"}, {"short", "medium", "long"}}

// isCluster reports whether jobs take several servers, or could, and have owners whom a scheduler may limit.
func isCluster(log *replay.Stretch) bool {
	size := slices.Index(log.Fields, "size")
	return size >= 0 && (slices.Contains(log.Fields, "user") ||
		slices.ContainsFunc(log.Jobs, func(job trace.Record) bool { return !math.IsNaN(job.Fields[size]) && job.Fields[size] != 1 }))
}

// regroup returns the jobs with the classes that the model is to have, and with
// no field but a cluster's size, and says what the classes go by.
func regroup(log *replay.Stretch) (grouped *replay.Stretch, basis string) {
	grouped = &replay.Stretch{Jobs: slices.Clone(log.Jobs)}
	names, classOf := log.Classes, func(job *trace.Record) int { return job.Class }
	size := -1
	switch basis = "after those of the log"; {
	case isCluster(log):
		size, grouped.Fields = slices.Index(log.Fields, "size"), []string{"size"}
		names, basis, classOf = lengthNames[0], "by their size and length", func(*trace.Record) int { return 0 }
	case len(log.Classes) == 0:
		cuts := valleys(log.Jobs)
		names, basis, classOf = lengthNames[len(cuts)], "parted by their service times", func(job *trace.Record) int {
			i, _ := slices.BinarySearch(cuts, job.Service)
			return i
		}
	}
	for i := range grouped.Jobs {
		job := &grouped.Jobs[i]
		if job.Class = classOf(job); size >= 0 && !math.IsNaN(job.Fields[size]) {
			job.Fields = job.Fields[size : size+1]
		} else {
			job.Fields = nil
		}
	}
	grouped.Classes = keepCommonest(grouped.Jobs, names)
	return grouped, basis
}

// keepCommonest numbers the classes of jobs afresh, with the rare ones as one,
// and returns names for them that a scenario can have.
func keepCommonest(jobs []trace.Record, names []string) (kept []string) {
	counts, order := make([]int, len(names)), make([]int, len(names))
	for _, job := range jobs {
		counts[job.Class]++
	}
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(counts[b], counts[a]) })
	common := slices.DeleteFunc(order[:min(len(order), maxGroups)], func(i int) bool { return counts[i] < minGroup || names[i] == "other" })
	slices.Sort(common)
	numbers, rest := slices.Repeat([]int{len(common)}, len(names)), len(jobs)
	for number, i := range common {
		numbers[i], rest = number, rest-counts[i]
		kept = append(kept, Name(names[i], kept))
	}
	for i := range jobs {
		jobs[i].Class = numbers[jobs[i].Class]
	}
	switch {
	case len(kept) == 0:
		return []string{"jobs"}
	case rest > 0:
		return append(kept, Name("other", kept))
	}
	return kept
}

// Name returns the nearest to a text that can name a class or a station without
// quotes, and is not taken.
func Name(text string, taken []string) string {
	name := strings.Trim(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
			return r
		}
		return '_'
	}, text), "_-")
	if first := []rune(name + "_")[0]; !unicode.IsLetter(first) {
		name = "class_" + name
	}
	for slices.Contains(taken, name) || slices.Contains([]string{"all", "system", "done", "null", "true", "false"}, strings.ToLower(name)) {
		name += "_"
	}
	return name
}

// valleys returns up to two service times that part the jobs into kinds with
// next to none between them.
func valleys(jobs []trace.Record) (cuts []float64) {
	const perOctave, share, depth, width = 2, 0.03, 10, 2
	var services []float64
	for _, job := range jobs {
		if job.Service > 0 {
			services = append(services, job.Service)
		}
	}
	if len(services) == 0 {
		return nil
	}
	least := slices.Min(services)
	bin := func(x float64) int { return int(perOctave * (math.Log2(x) - math.Log2(least))) }
	counts := make([]int, bin(slices.Max(services))+1)
	for _, x := range services {
		counts[bin(x)]++
	}
	enough, start, below, left := max(minGroup, int(share*float64(len(jobs)))), 0, 0, len(services)
	for i := 0; i+width < len(counts) && len(cuts) < 2; i++ {
		if i > start {
			peak := min(slices.Max(counts[start:i]), slices.Max(counts[i+width:]))
			floor := counts[i] + counts[i+1]
			if lowest := floor <= counts[i+1]+counts[i+2]; lowest && below >= enough && left-below >= enough && depth*(floor+2) < width*peak {
				cuts = append(cuts, least*math.Exp2(float64(i+1)/perOctave))
				start, left, below = i+1, left-below-counts[i], -counts[i]
			}
		}
		below += counts[i]
	}
	return cuts
}
