package sim_test

import (
	"fmt"

	"github.com/lindley-sim/lindley/sim"
)

// One server takes 3 time units a job, and a job arrives every 2.
func Example() {
	type event struct {
		job  int
		done bool
	}
	var s sim.Sim[event]
	for job := range 3 {
		s.At(float64(2*job), sim.Arrival, event{job: job})
	}
	free := 0.0
	for e, ok := s.Next(); ok; e, ok = s.Next() {
		if e.done {
			fmt.Println("job", e.job, "leaves at", s.Now())
			continue
		}
		free = max(free, s.Now()) + 3
		s.At(free, sim.Completion, event{e.job, true})
	}
	// Output:
	// job 0 leaves at 3
	// job 1 leaves at 6
	// job 2 leaves at 9
}

// A reply that comes at the very instant of its timeout still counts, since
// completions fire before timers.
func ExampleSim_Cancel() {
	var s sim.Sim[string]
	timeout := s.After(5, sim.Timer, "timeout")
	s.After(5, sim.Completion, "reply")
	for e, ok := s.Next(); ok; e, ok = s.Next() {
		fmt.Println(e, "at", s.Now())
		s.Cancel(timeout)
	}
	// Output: reply at 5
}
