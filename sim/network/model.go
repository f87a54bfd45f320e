// Package network describes a queueing network as plain data, and simulates it.
//
// Jobs of a [Class] go through its steps, using stations and holding units of
// pools. [Start] compiles a [Model] into a [Run], which is advanced in stretches
// and gives a [Tally] for each.
//
// At one instant completions come first, then timers, then arrivals; only then
// do pools and stations choose among all who wait.
package network

import "github.com/lindley-sim/lindley/sim/discipline"

// A Model is a system and its workload. A Run does not change it, so several
// may share one.
type Model struct {
	Stations []Station
	Pools    []Pool
	Classes  []Class
}

// A Station is a set of like servers and the queue before them.
type Station struct {
	Name       string
	Servers    Number // 1 unless given; may be +Inf
	Speed      Number // work done in unit time by one server; 1 unless given
	Capacity   Number // room for jobs, waiting or in service; further arrivals are lost
	Discipline discipline.Rule
	Service    Draw // the work of a visit whose step gives none
}

// A Pool is a stock of units that jobs hold across steps.
type Pool struct {
	Name string
	Size Number // may be +Inf
	// Admission is "fcfs" (the default), "first_fit", "easy", "loss", or a
	// discipline that does not preempt, such as "priority".
	Admission string
}

// A Class is a kind of job. With steps, but neither Terminals nor Arrivals, it
// takes its jobs from the run's [Source].
type Class struct {
	Name      string
	Terminals *Terminals
	Arrivals  *Arrivals

	// These are worked out when a job arrives. A measured job's field of the
	// same name, in lower case, overrides each.
	Priority Number // lower goes first; 0 unless given
	Urgency  Number // the wait tolerated; a longer one is a miss
	Deadline Number // the response tolerated; a longer one is a miss
	Weight   Number // 1 unless given

	Steps []Step
}

// Traced reports whether the class takes its jobs from the run's [Source].
func (c *Class) Traced() bool {
	if c.Terminals != nil {
		return c.Terminals.Traced
	}
	return c.Arrivals == nil && len(c.Steps) > 0
}

// Terminals each think, submit a job, and wait until it has finished. They
// all begin by thinking.
type Terminals struct {
	Count  int
	Think  Draw // none unless given
	Traced bool // submit the jobs of the Source in order, ignoring their arrival times
}

// Arrivals is an open stream of jobs. Give Rate or Every.
type Arrivals struct {
	Rate  Number // of a Poisson process
	Every Draw   // the gap in a renewal process
	First Number // the time of the first arrival; one gap unless given
}
