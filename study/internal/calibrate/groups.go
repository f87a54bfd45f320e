package calibrate

import (
	"cmp"
	"fmt"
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

// regroup returns the jobs with the classes that the model is to have, and with
// no fields but a size and an estimate, and says what the classes go by.
func regroup(log *replay.Stretch) (grouped *replay.Stretch, basis string) {
	size, estimate := slices.Index(log.Fields, "size"), slices.Index(log.Fields, "estimate")
	field := func(job *trace.Record, i int, fallback float64) float64 {
		if i < 0 || math.IsNaN(job.Fields[i]) {
			return fallback
		}
		return job.Fields[i]
	}
	sized := slices.ContainsFunc(log.Jobs, func(job trace.Record) bool { return field(&job, size, 1) != 1 })
	grouped = &replay.Stretch{Jobs: slices.Clone(log.Jobs)}
	var names []string
	var classOf func(job *trace.Record) int
	switch {
	case sized:
		// Wide jobs run for other times than narrow ones, and a mixture over sizes keeps that.
		grouped.Fields, basis = []string{"size", "estimate"}, "by their size"
		names, classOf = sizeNames(), func(job *trace.Record) int {
			return int(min(max(0, math.Ceil(math.Log2(field(job, size, 1)))), float64(len(names)-1)))
		}
	case len(log.Classes) > 0:
		names, basis, classOf = log.Classes, "after those of the log", func(job *trace.Record) int { return job.Class }
	default:
		cuts := valleys(log.Jobs)
		names = [][]string{{"jobs"}, {"short", "long"}, {"short", "medium", "long"}}[len(cuts)]
		basis, classOf = "parted by their service times", func(job *trace.Record) int {
			i, _ := slices.BinarySearch(cuts, job.Service)
			return i
		}
	}
	for i := range grouped.Jobs {
		job := &grouped.Jobs[i]
		if job.Class = classOf(job); sized {
			job.Fields = []float64{field(job, size, 1), max(field(job, estimate, 0), job.Service)}
		} else {
			job.Fields = nil
		}
	}
	grouped.Classes = keepCommonest(grouped.Jobs, names)
	return grouped, basis
}

func sizeNames() []string {
	names := []string{"size_1", "size_2"}
	for size := 4; size <= 1<<30; size *= 2 {
		names = append(names, fmt.Sprintf("size_%d_to_%d", size/2+1, size))
	}
	return names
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
