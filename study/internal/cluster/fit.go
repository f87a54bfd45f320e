package cluster

import (
	"context"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/study/internal/parallel"
)

// A Kind of rule has at most one candidate in force.
type Kind int

// The kinds, from those that a log shows outright to those that it only suggests.
const (
	Holds Kind = iota
	Latency
	Outages
	Order
	Hours
	Users
	Queues
	Capacity
	kinds
)

func (k Kind) String() string {
	return [kinds]string{"holds", "latency", "outages", "order", "hours", "users", "queues", "capacity"}[k]
}

// A Step is a rule that was kept.
type Step struct {
	Kind  Kind
	Rules Rules // with those before it
}

// A candidate is a change to the rules. It is shown if the recorded schedule
// as good as never breaks it. Any other must also bring single jobs nearer to their waits.
type candidate struct {
	apply func(*Rules)
	shown bool
}

type candidates [kinds][]candidate

// A choice has, for each kind, the number of its candidate from 1, or 0 for none.
type choice [kinds]int

func (c *candidates) steps(rules Rules, chosen choice) (steps []Step) {
	for kind, number := range chosen {
		if number > 0 {
			c[kind][number-1].apply(&rules)
			steps = append(steps, Step{Kind(kind), rules})
		}
	}
	return steps
}

// Last returns the rules after some steps from a start.
func Last(start Rules, steps []Step) Rules {
	if len(steps) == 0 {
		return start
	}
	return steps[len(steps)-1].Rules
}

// cost is the misfit of a choice, with the price that each of its rules must earn.
func (c choice) cost(misfit float64) float64 {
	const share, least = 0.03, 0.005
	for _, number := range c[Outages:] {
		if number > 0 {
			misfit = misfit*(1+share) + least
		}
	}
	return misfit
}

// An outcome is how well a choice gives the recorded waits.
type outcome struct{ cost, distance float64 }

// Fit returns the rules to add to a start, of the kinds that are not settled.
// In each round it adds, exchanges or drops the one that helps most.
func (l Log) Fit(ctx context.Context, start Rules, settled ...Kind) ([]Step, error) {
	const maxRounds = 10
	all := l.candidates(start)
	for _, kind := range settled {
		all[kind] = nil
	}
	judge := func(ctx context.Context, c choice) (outcome, error) {
		waits, err := l.Waits(ctx, Last(start, all.steps(start, c)))
		if err != nil {
			return outcome{cost: math.Inf(1)}, err
		}
		return outcome{c.cost(l.misfit(waits)), l.distance(waits)}, nil
	}
	// These two are measured, and need no trial.
	best := choice{Holds: len(all[Holds]), Latency: len(all[Latency])}
	least, err := judge(ctx, best)
	plain, tried, harmful := least, map[choice]bool{best: true}, map[[2]int]bool{}
	for round := 0; round < maxRounds && err == nil; round++ {
		from, before := best, least
		trials := slices.DeleteFunc(all.around(from, harmful), func(c choice) bool { return tried[c] })
		err = parallel.InOrder(ctx, len(trials), parallel.Workers(l.workers), 4,
			func(ctx context.Context, i int) (outcome, error) {
				o, _ := judge(ctx, trials[i]) // a rule may stall the cluster, and then costs too much
				return o, ctx.Err()
			},
			func(i int, o outcome) error {
				kind := from.change(trials[i])
				number := trials[i][kind]
				shown := number > 0 && all[kind][number-1].shown
				allowed := max(plain.distance, before.distance)
				if kind == Order && number > 0 {
					allowed = 0.9 * before.distance // an order speaks of every job, so the right one stands out
				}
				if tried[trials[i]] = true; o.cost < least.cost && (shown || o.distance <= allowed) {
					best, least = trials[i], o
				}
				// A rule that does harm now will not help once others have added their waits.
				harmful[[2]int{int(kind), number}] = from[kind] == 0 && o.cost > 1.25*before.cost
				return nil
			})
		if best == from {
			break
		}
	}
	return all.steps(start, best), err
}

// change returns the kind in which another choice differs.
func (c choice) change(other choice) (kind Kind) {
	for c[kind] == other[kind] {
		kind++
	}
	return kind
}

// around returns the choices that differ from one in a single kind.
func (c *candidates) around(from choice, harmful map[[2]int]bool) (others []choice) {
	for kind := Outages; kind < kinds; kind++ {
		for number := range len(c[kind]) + 1 {
			if other := from; !harmful[[2]int{int(kind), number}] {
				other[kind] = number
				others = append(others, other)
			}
		}
	}
	return others
}

// distance returns by what factor the wait of a typical job is off, as a
// logarithm. A rule that merely adds waiting, to the wrong jobs, raises it.
func (l Log) distance(waits []float64) (sum float64) {
	var total, count float64
	for i := range l.Jobs {
		if wait := l.Jobs[i].Wait; wait >= 0 {
			total, count = total+wait, count+1
		}
	}
	slight := total / count / 30 // waits far below this are all alike
	for i := range l.Jobs {
		if wait := l.Jobs[i].Wait; wait >= 0 {
			sum += math.Abs(math.Log((waits[i] + slight) / (wait + slight)))
		}
	}
	return sum / count
}

// misfit returns by how much some waits are off, as a share of all the recorded
// ones: job by job, for each user, and for the jobs of a period and a length. So
// a rule must put waits where they were, and not only add some.
func (l Log) misfit(waits []float64) float64 {
	const periods = 8
	lengths, length, user := []float64{hour, 4 * hour, 16 * hour}, l.Length(), l.field("user", 0)
	cells, owners := make([]float64, periods*(len(lengths)+1)), map[float64]int{}
	var byUser []float64
	var off, bias, total float64
	for i := range l.Jobs {
		job := &l.Jobs[i]
		if !(job.Wait >= 0) {
			continue
		}
		owner, known := owners[user(job)]
		if !known {
			owner, owners[user(job)], byUser = len(byUser), len(byUser), append(byUser, 0)
		}
		kind, _ := slices.BinarySearch(lengths, length(job))
		excess := waits[i] - job.Wait
		cells[kind*periods+i*periods/len(l.Jobs)] += excess
		byUser[owner] += excess
		off, bias, total = off+math.Abs(excess), bias+excess, total+job.Wait
	}
	for _, excess := range slices.Concat(cells, byUser) {
		off += math.Abs(excess)
	}
	// All three are noisy, and by themselves would favour waits that are too short.
	return (off/3 + math.Abs(bias)/2) / total
}
