package solve_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

// An author writes small scenarios that sit on the edges of the methods' assumptions.
type author struct {
	*rand.Rand
	stations, classes int
	pool              bool
}

func (a *author) any(choices ...string) string { return choices[a.IntN(len(choices))] }

func (a *author) time() string {
	mean := a.any("0.5", "1", "1", "2")
	return a.any("{dist: exp, mean: "+mean+"}", "{dist: exp, mean: 1}", mean, "{dist: uniform, min: 0, max: "+mean+"}", "{dist: hyperexp, scv: 2, mean: "+mean+"}")
}

func (a *author) steps(depth int, holding bool) string {
	list := make([]string, 1+a.IntN(2))
	for i := range list {
		station := fmt.Sprint("s", a.IntN(a.stations))
		switch n := a.IntN(14); {
		case n == 0:
			list[i] = "{delay: " + a.time() + "}"
		case n == 1:
			list[i] = fmt.Sprintf("{become: c%d}, {use: %s}", a.IntN(a.classes), station)
		case n == 2:
			list[i] = "{use: " + station + ", service: " + a.time() + "}"
		case n == 3 && depth > 0:
			list[i] = "{repeat: " + a.any("2", "0.5", "{dist: geometric, mean: 1.5}") + ", steps: " + a.steps(depth-1, holding) + "}"
		case n == 4 && depth > 0:
			list[i] = "{choose: [{p: 0.3, steps: " + a.steps(depth-1, holding) + "}, {p: 0.7, steps: " + a.steps(depth-1, holding) + "}]}"
		case n >= 5 && n < 9 && a.pool && !holding:
			list[i] = "{hold: p, units: " + a.any("1", "1", "2") + ", steps: " + a.steps(depth-1, true) + "}"
		default:
			list[i] = "{use: " + station + "}"
		}
	}
	return "[" + strings.Join(list, ", ") + "]"
}

func randomScenario(seed uint64) string {
	a := &author{Rand: rand.New(rand.NewPCG(seed, 1))}
	a.stations, a.classes, a.pool = 1+a.IntN(3)*a.IntN(2), 1+a.IntN(2), a.IntN(3) == 0
	text := "stations:"
	for k := range a.stations {
		text += fmt.Sprintf("\n  s%d: {servers: %s, discipline: %s, service: %s%s}", k, a.any("1", "1", "1", "2", "inf"),
			a.any("fcfs", "fcfs", "fcfs", "ps", "ps", "lcfs", "lcfs_preemptive", "random", "priority", "priority_preemptive", "urgency", "urgency_preemptive", "sjf"),
			a.time(), a.any("", "", "", "", "", "", ", speed: 2", ", capacity: 3"))
	}
	if a.pool {
		text += fmt.Sprintf("\npools: {p: {size: %s, admission: %s}}", a.any("2", "3", "5"), a.any("fcfs", "fcfs", "first_fit", "priority", "loss"))
	}
	text += "\nclasses:"
	open := a.IntN(2) == 0
	for c := range a.classes {
		source := fmt.Sprintf("terminals: {count: %d, think: %s}", 1+a.IntN(4), a.any("0", "2", "{dist: exp, mean: 3}", "{dist: exp, mean: 3}"))
		if open != (a.IntN(8) == 0) {
			source = "arrivals: " + a.any("{rate: 0.1}", "{rate: 0.15}", "{rate: 0.15}", "{every: {dist: erlang, k: 2, mean: 6}}")
		}
		text += fmt.Sprintf("\n  c%d: {%s%s, steps: %s}", c, source, a.any("", "", ", priority: 1", ", urgency: 2", ", weight: 2"), a.steps(2, false))
	}
	return text
}

func TestMethodsAgreeOnRandomModels(t *testing.T) {
	for seed := range uint64(60) {
		text := randomScenario(seed)
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Log(text)
			solution(t, text)
		})
	}
}

func TestNoRunContradictsTheoryOnRandomModels(t *testing.T) {
	if os.Getenv("LINDLEY_LONG") == "" {
		t.Skip("set LINDLEY_LONG=1")
	}
	const models = 600
	for seed := range uint64(models) {
		text := randomScenario(seed)
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Log(text)
			solution(t, text)
			table, err := study.Validate(t.Context(), parse(t, text), study.Options{Jobs: 4000, Replications: 12, Family: models})
			if err != nil {
				require.Regexp(t, "no time|never", err.Error()) // a terminal whose lost job takes no time
				return
			}
			for _, check := range table.Checks {
				if !assert.NotEqual(t, result.Fail, check.Verdict, "%v", check) {
					return
				}
			}
		})
	}
}
