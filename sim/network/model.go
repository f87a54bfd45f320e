// Package network describes a queueing network as plain data, and simulates it.
//
// Jobs of a [Class] go through its steps, using stations and holding units of
// pools. [Start] compiles a [Model] into a [Run], which is advanced in stretches
// and gives a [Tally] for each.
//
// At one instant completions come first, then timers, then arrivals; only then
// do pools and stations choose among all who wait.
package network

import (
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/discipline"
)

// A Model is a system and its workload. A Run does not change it, so several
// may share one.
type Model struct {
	Stations []Station
	Pools    []Pool
	Classes  []Class

	Variables   []Variable
	Controllers []Controller
}

// A Station is a set of like servers and the queue before them.
//
// Servers and Speed may be formulas of the state, which take effect in
// mid-service. A job whose server goes is interrupted and resumes later. While
// the speed is 0 the jobs wait.
type Station struct {
	Name       string
	Servers    Number // 1 unless given; may be +Inf
	Speed      Number // work done in unit time by one server; 1 unless given
	Capacity   Number // room for jobs, waiting or in service; further arrivals are lost
	Discipline discipline.Rule
	Service    Draw // the work of a visit whose step gives none
	Failures   *Failures

	Device  device.Device
	Address Draw // on a disk, for a visit whose step gives none
}

// Failures take each server down and bring it back, independently of the others
// and of whether it has work.
type Failures struct{ Up, Down Draw }

// A Pool is a stock of units that jobs hold across steps.
type Pool struct {
	Name string
	// Size may be +Inf, or a formula of the state. Units already held are never taken back.
	Size Number
	// Admission is "fcfs" (the default), "first_fit", "easy", "loss", or a
	// discipline that does not preempt, such as "priority".
	Admission string
	// Per names a field of the job, or is "class". Each of its values then has a
	// stock and a queue of its own, as with a limit for each user.
	Per string
}

// A Variable is a number that formulas read and that steps and controllers set.
type Variable struct {
	Name    string
	Initial float64
}

// A Controller makes assignments now and then, in their order. Those to a job's
// field are made for every job present.
type Controller struct {
	Name  string
	Every Draw   // drawn after the assignments, so it may depend on them
	First Number // one interval unless given
	Set   []Assignment
}

// An Assignment gives a value to a [Variable] or, if Field is set, to a field of
// a job. Setting "priority", "urgency", "deadline" or "weight" changes how the
// job is treated from then on; a controller can set only the first of these.
type Assignment struct {
	Name  string
	Field bool
	Value Draw
}

// A Class is a kind of job. With steps, but neither Terminals nor Arrivals, it
// takes its jobs from the run's [Source].
type Class struct {
	Name      string
	Terminals *Terminals
	Arrivals  *Arrivals

	// Fields are given to each job as it arrives, in order, before the numbers below.
	Fields []Assignment

	// These are worked out when a job arrives. A measured job's field of the
	// same name, in lower case, overrides each.
	Priority Number // lower goes first; 0 unless given
	Urgency  Number // the wait tolerated; a longer one is a miss
	Deadline Number // the response tolerated; a longer one is a miss
	Weight   Number // for a share of a processor; 1 unless given

	Patience Draw // at each station or pool whose step gives none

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
	// Keep names fields that pass from each job of a terminal to its next. The
	// class's Fields give them their first value only.
	Keep []string
}

// Arrivals is an open stream of jobs. Give one of Rate, Every and Phases.
type Arrivals struct {
	Rate   Number         // of a Poisson process; may be a formula of the time and the state
	Every  Draw           // the gap in a renewal process
	Phases []ArrivalPhase // of a Markov-modulated Poisson process, which goes through them in a cycle
	First  Number         // the time of the first arrival, with Every or a constant Rate; one gap unless given
	Batch  Draw           // jobs that come at once, rounded as in [Repeat]; 1 unless given
}

// An ArrivalPhase is a spell of Poisson arrivals that lasts an exponential time.
type ArrivalPhase struct{ Rate, MeanStay float64 }
