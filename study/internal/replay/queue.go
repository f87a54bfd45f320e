package replay

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/sim/discipline"
	"github.com/lindley-sim/lindley/sim/network"
)

// The names in the model of a [Queue].
const (
	queueClass   = "jobs"
	queueStation = "servers"
	queueWork    = "work" // where a job with a size spends its service, holding its servers
	queueMemory  = "memory"
)

// maxTerminals is far above real use, and keeps a slip from filling the memory.
const maxTerminals = 10_000_000

// A Queue is the system that a trace goes through when there is no scenario.
// Package study documents its fields.
type Queue struct {
	Servers    float64
	Discipline string
	Quantum    float64
	Speed      float64
	Terminals  int
	Think      float64
	Memory     int
}

// packs reports whether the discipline is one for jobs of several sizes only.
func (q *Queue) packs() bool { return q.Discipline == "easy" || q.Discipline == "first_fit" }

// Check says what is wrong with the queue, if anything.
func (q *Queue) Check() error {
	names := slices.Sorted(slices.Values(append(discipline.Names(), "easy", "first_fit")))
	switch {
	case q.Servers != 0 && !(q.Servers >= 1 && q.Servers == math.Trunc(q.Servers)):
		return fmt.Errorf("--servers must be a whole number, 1 or more, or inf, not %v", q.Servers)
	case !(q.Speed >= 0) || math.IsInf(q.Speed, 1):
		return fmt.Errorf("--speed must be a finite number above 0, not %v", q.Speed)
	case q.Discipline != "" && !slices.Contains(names, q.Discipline):
		return fmt.Errorf("there is no discipline %q; %s", q.Discipline, suggest.Hint(q.Discipline, names))
	case q.Discipline == "fluid_priority":
		return errors.New("fluid_priority needs settings of its own; replay with --scenario hybrid-batch")
	case !(q.Quantum >= 0) || math.IsInf(q.Quantum, 1):
		return fmt.Errorf("--quantum must be a finite time above 0, not %v", q.Quantum)
	case q.Quantum > 0 && !q.sliced():
		return errors.New("--quantum is the time slice of round_robin, feedback and service_ratio; give one of those as --discipline")
	case q.Terminals < 0 || q.Terminals > maxTerminals:
		return fmt.Errorf("--terminals must be from 1 to %d, not %d", maxTerminals, q.Terminals)
	case !(q.Think >= 0) || math.IsInf(q.Think, 1):
		return fmt.Errorf("--think must be a finite time, 0 or more, not %v", q.Think)
	case q.Memory < 0:
		return fmt.Errorf("--memory must be 1 or more, not %d", q.Memory)
	case q.Terminals == 0 && (q.Think > 0 || q.Memory > 0):
		return errors.New("--think and --memory shape a closed system; give --terminals too")
	}
	return nil
}

// sliced reports whether the discipline takes a quantum.
func (q *Queue) sliced() bool {
	return q.Discipline == "round_robin" || q.Discipline == "feedback" || q.Discipline == "service_ratio"
}

func (q *Queue) rule() discipline.Rule {
	return discipline.Rule{Name: q.Discipline, Quantum: q.Quantum}
}

// rank returns the field of a job by which the discipline orders it, if any.
func (q *Queue) rank() string {
	switch rule, _, _ := strings.Cut(q.Discipline, "_"); rule {
	case "priority", "urgency":
		return rule
	case "edf":
		return "deadline"
	}
	return ""
}

// ranked reports whether jobs with these fields differ to the discipline.
func (q *Queue) ranked(fields []string) bool {
	return slices.Contains(fields, q.rank()) || q.Discipline == "edf" && slices.Contains(fields, "urgency")
}

// Model returns the queue as a network. Jobs that take several servers hold
// them as units of a pool.
func (q *Queue) Model(sized bool) *network.Model {
	m := new(network.Model)
	var steps []network.Step
	if sized {
		m.Stations = []network.Station{{Name: queueWork, Servers: network.Const(math.Inf(1)), Speed: network.Const(q.Speed)}}
		m.Pools = []network.Pool{{Name: queueStation, Size: network.Const(q.Servers), Admission: q.Discipline}}
		steps = []network.Step{network.Hold{
			Pool: queueStation, Units: network.Draw{Scale: network.Field("size")}, Steps: []network.Step{network.Use{Station: queueWork}},
		}}
	} else {
		m.Stations = []network.Station{{
			Name: queueStation, Servers: network.Const(q.Servers), Speed: network.Const(q.Speed), Discipline: q.rule(),
		}}
		steps = []network.Step{network.Use{Station: queueStation}}
	}
	if q.Memory > 0 {
		m.Pools = append(m.Pools, network.Pool{Name: queueMemory, Size: network.Const(float64(q.Memory))})
		steps = []network.Step{network.Hold{Pool: queueMemory, Steps: steps}}
	}
	m.Classes = []network.Class{{Name: queueClass, Steps: steps}}
	if q.Terminals > 0 {
		terminals := &network.Terminals{Count: q.Terminals, Traced: true}
		if q.Think > 0 {
			terminals.Think.Dist = dist.Exponential{Mean: q.Think}
		}
		m.Classes[0].Terminals = terminals
	}
	return m
}

// queueOf returns the queue that a scenario amounts to, if it is no more than
// an open one whose discipline needs nothing of the scenario's classes.
func queueOf(m *network.Model) *Queue {
	if len(m.Stations) != 1 || len(m.Classes) != 1 {
		return nil
	}
	s := &m.Stations[0]
	q := &Queue{Servers: s.Servers.Or(1), Speed: s.Speed.Or(1), Discipline: s.Discipline.String()}
	// Whatever else the model has, now or in a later release, makes it differ from this.
	plain := network.Model{
		Stations: []network.Station{{Name: s.Name, Servers: s.Servers, Speed: s.Speed, Discipline: s.Discipline}},
		Classes:  []network.Class{{Name: m.Classes[0].Name, Steps: []network.Step{network.Use{Station: s.Name}}}},
	}
	if math.IsNaN(q.Servers+q.Speed) || q.rank() != "" || !reflect.DeepEqual(*m, plain) {
		return nil
	}
	return q
}
