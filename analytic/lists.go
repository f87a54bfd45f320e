package analytic

import (
	"cmp"
	"math"
	"slices"
)

// A Task is a known piece of work for one processor.
type Task struct {
	Length float64
	Need   float64 // of a resource, or of memory
}

// ListLength encloses the length of the schedule that any list gives to
// independent tasks, on like processors that share so many units of one resource.
// A task starts as soon as it fits, and is never interrupted.
//
// The lower bound holds for every schedule. For the upper one: while a task
// waits, all processors are busy or the resource lacks its need.
func ListLength(tasks []Task, processors int, units float64) Bounds {
	var total, area, longest float64
	for _, t := range tasks {
		total, area, longest = total+t.Length, area+t.Length*t.Need, max(longest, t.Length)
	}
	m, high := float64(processors), 0.0
	for _, t := range tasks {
		blocked := inf
		if t.Need < units {
			blocked = (area - t.Length*t.Need) / (units - t.Need)
		}
		high = max(high, t.Length+(total-t.Length)/m+blocked)
	}
	return Bounds{Low: max(longest, total/m, area/units), High: min(total, high)}
}

// ListRatio bounds the length of such a schedule over that of the best one, with
// a number of resources (Błażewicz and Węglarz, 1979). Processors may be +Inf.
func ListRatio(processors float64, resources int) float64 {
	s := float64(resources)
	if math.IsInf(processors, 1) {
		return s + 1
	}
	return min((processors+1)/2, s+2-(2*s+1)/processors)
}

// OneResourceRatios are like [ListRatio] for one resource and two processors or
// more. The first two are for tasks of one length, in any order and by falling
// need, and hold only as the schedule grows long. The third is for tasks that may
// be interrupted.
func OneResourceRatios(processors float64) (unit, unitByNeed, preemptive float64) {
	return 2.7 - 2.4/processors, 2 - 2/processors, 3 - 3/processors
}

// UnitPairs returns the least length for tasks of length 1 on two processors
// that share one resource: their number less the most pairs that fit together.
func UnitPairs(needs []float64, units float64) int {
	needs = slices.Sorted(slices.Values(needs))
	length := 0
	for low, high := 0, len(needs)-1; low <= high; high-- {
		if length++; needs[low]+needs[high] <= units {
			low++
		}
	}
	return length
}

// PrivateMemories returns the least length for tasks that may be interrupted, on
// processors that each have a memory of their own. It is +Inf if a task fits none.
func PrivateMemories(tasks []Task, memories []float64) float64 {
	memories = slices.SortedFunc(slices.Values(memories), func(a, b float64) int { return cmp.Compare(b, a) })
	confined, length := make([]float64, len(memories)+1), 0.0 // by the number of processors that fit
	for _, t := range tasks {
		fit := 0
		for fit < len(memories) && memories[fit] >= t.Need {
			fit++
		}
		if fit == 0 {
			return inf
		}
		confined[fit] += t.Length
		length = max(length, t.Length)
	}
	for i := 1; i < len(confined); i++ {
		confined[i] += confined[i-1]
		length = max(length, confined[i]/float64(i))
	}
	return length
}
