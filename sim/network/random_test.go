package network_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/discipline"
	. "github.com/lindley-sim/lindley/sim/network"
)

// A maker makes models that mix the engine's features in ways nobody would think of.
type maker struct {
	*rand.Rand
	model Model
}

func oneOf[T any](m *maker, choices ...T) T { return choices[m.IntN(len(choices))] }

// time is often whole or 0, so that events tie.
func (m *maker) time() Draw { return oneOf(m, exp(1), exp(0.3), fixed(1), fixed(0.5), fixed(0)) }

func (m *maker) maybe(d Draw) Draw { return oneOf(m, Draw{}, Draw{}, Draw{}, d) }

func (m *maker) station(name string) Station {
	s := Station{Name: name, Service: m.time(), Capacity: oneOf(m, Number{}, Number{}, Const(3))}
	switch m.IntN(8) {
	case 0:
		bus := oneOf(m, "", "bus")
		s.Device = device.Disk{
			Cylinders: 9, SeekMin: 0.1, SeekMax: 1, Rotation: 0.5, Rate: 2, Order: oneOf(m, "", "sstf", "scan", "clook"), Bus: bus, Reconnect: bus != "" && m.IntN(2) == 0,
		}
		return s
	case 1:
		return Station{Name: name, Speed: Const(50), Device: m2FileProcessor(), Capacity: s.Capacity}
	}
	s.Discipline = discipline.Rule{Name: oneOf(m, discipline.Names()...), Quantum: 0.5, Residual: m.IntN(2) == 0, Pause: 0.2, Window: 1}
	if s.Discipline.Name == "fluid_priority" {
		return s
	}
	s.Servers = oneOf(m, Const(1), Const(2), Const(inf), expr("time % 5 < 3 ? 2 : 0"), expr("1 + x"))
	s.Speed = oneOf(m, Const(1), Const(2), expr(`1 + jobs("s0")`), expr(`queue("p0") > 0 ? 2 : 1`), expr("time % 4 < 1 ? 0 : 1"))
	if s.Servers.Or(0) <= 2 && m.IntN(3) == 0 {
		s.Failures = &Failures{oneOf(m, exp(3), fixed(2)), m.time()}
	}
	if s.Discipline.Name != "ps" && m.IntN(3) == 0 {
		s.Device = device.CPU{Slice: oneOf(m, 0, 0.25, 0.5), Switch: oneOf(m, 0, 0.125)}
	}
	return s
}

func (m *maker) use() Use {
	return Use{Station: oneOf(m, m.model.Stations...).Name, Patience: m.maybe(m.time())}
}

// steps takes pools in rising order, so that it cannot deadlock.
func (m *maker) steps(depth, pool int) []Step {
	var steps []Step
	for range 1 + m.IntN(2) {
		switch kind := m.IntN(4 + 6*min(depth, 1)); {
		case kind == 0:
			steps = append(steps, Delay{m.time()})
		case kind == 1:
			steps = append(steps, oneOf[Step](m, Become{"c0"}, Await{expr("x == 1")}, Set{[]Assignment{{"priority", true, exp(2)}}}))
		case kind == 4:
			steps = append(steps, Pick{[]Use{m.use(), m.use()}, oneOf(m, "random", "in_turn", "shortest_queue", "fastest_first")})
		case kind == 5:
			steps = append(steps, Fork{Branches: [][]Step{m.steps(depth-1, pool), m.steps(depth-1, pool)}, Copies: m.maybe(fixed(1.5))})
		case kind == 6:
			steps = append(steps, Repeat{Count: fixed(1.5), Steps: m.steps(depth-1, pool)})
		case kind > 6 && pool < len(m.model.Pools):
			p := m.model.Pools[pool]
			hold := Hold{Pool: p.Name, Units: oneOf(m, fixed(1), fixed(2), fixed(0.3)), Patience: m.maybe(m.time()), Steps: m.steps(depth-1, pool+1)}
			if p.Admission != "loss" && m.IntN(2) == 0 {
				hold.Quantum, hold.Entry = Const(0.5), m.steps(0, pool+1)
			}
			steps = append(steps, hold)
		default:
			steps = append(steps, m.use())
		}
	}
	return steps
}

func randomModel(seed uint64) *Model {
	m := &maker{Rand: rand.New(rand.NewPCG(seed, 0))}
	m.model.Variables = []Variable{{Name: "x"}}
	m.model.Controllers = []Controller{{Name: "flip", Every: oneOf(m, fixed(1), exp(2)), Set: []Assignment{
		{"x", false, Draw{Scale: expr("1 - x")}}, {"priority", true, Draw{Scale: expr(oneOf(m, "job.priority", "-job.waited"))}},
	}}}
	for i := range 3 {
		m.model.Stations = append(m.model.Stations, m.station(fmt.Sprint("s", i)))
	}
	m.model.Stations = append(m.model.Stations, Station{
		Name: "bus", Device: device.Bus{Bandwidth: 4}, Service: m.time(), Discipline: discipline.Rule{Name: oneOf(m, "fcfs", "turns", "priority")},
	})
	for i := range 2 {
		p := Pool{Name: fmt.Sprint("p", i), Size: oneOf(m, Const(2), Const(3), expr("1 + 2 * x"))}
		if p.Admission = oneOf(m, "fcfs", "easy", "first_fit", "loss", "priority", "sjf", "urgency", "random"); p.Size.Formula() == nil {
			p.Per = oneOf(m, "", "", "class")
		}
		m.model.Pools = append(m.model.Pools, p)
	}
	for i := range 2 {
		c := Class{Name: fmt.Sprint("c", i), Priority: Const(float64(i)), Urgency: Const(float64(2 - i)), Weight: Const(float64(1 + m.IntN(2))), Steps: m.steps(3, 0)}
		if c.Terminals = (&Terminals{Count: 4, Think: oneOf(m, exp(1), fixed(1))}); m.IntN(2) == 0 {
			c.Terminals, c.Arrivals = nil, &Arrivals{Every: oneOf(m, exp(2), fixed(2)), Batch: m.maybe(fixed(2))}
		}
		m.model.Classes = append(m.model.Classes, c)
	}
	return &m.model
}

// Whatever the model, no job and no time is lost or made, and looking changes nothing.
func TestRandomModelsKeepTheirBooks(t *testing.T) {
	seeds := uint64(150)
	if os.Getenv("LINDLEY_LONG") != "" {
		seeds = 20_000
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			var stories [2]strings.Builder
			for i, stretches := range []int{1, 8} {
				run, err := Start(randomModel(seed), Options{Observe: func(o Outcome) {
					fmt.Fprintln(&stories[i], o)
					if !o.Lost && math.Abs(o.End-o.Arrival-o.Response) > 1e-9 || min(o.Wait, o.Service) < 0 {
						t.Fatalf("the parts do not add up: %+v", o)
					}
				}})
				require.NoError(t, err)
				for k := range stretches {
					require.NoError(t, run.Advance(Limit{Time: 60 * float64(k+1) / float64(stretches)}))
					audited(t, run.Collect())
				}
			}
			require.Equal(t, stories[0].String(), stories[1].String())
		})
	}
}
