package solve

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/network"
)

func plainModel() *network.Model {
	return &network.Model{
		Stations: []network.Station{{Name: "cpu", Service: network.Draw{Dist: dist.Exponential{Mean: 1}}}},
		Classes: []network.Class{{
			Name: "job", Arrivals: &network.Arrivals{Rate: network.Const(0.5)}, Steps: []network.Step{network.Use{Station: "cpu"}},
		}},
	}
}

// futureStep is a step that the analysis has never heard of.
type futureStep struct{ network.Use }

func TestWhatIsNotKnownKeepsEveryMethodAway(t *testing.T) {
	clock := network.Computed(network.Formula{Inputs: []network.Input{{Kind: network.TimeInput}}})
	for reason, change := range map[string]func(*network.Model){
		`class "job" takes the step future_step`:     func(m *network.Model) { m.Classes[0].Steps[0] = futureStep{} },
		`the discipline at station "cpu" is lottery`: func(m *network.Model) { m.Stations[0].Discipline.Name = "lottery" },
		`station "cpu" has a speed that depends`:     func(m *network.Model) { m.Stations[0].Speed = clock },
		`station "cpu" has a service that depends`:   func(m *network.Model) { m.Stations[0].Service.Scale = clock },
		`class "job" has a rate that depends`:        func(m *network.Model) { m.Classes[0].Arrivals.Rate = clock },
		`class "job" takes its jobs from a trace`:    func(m *network.Model) { m.Classes[0].Arrivals = nil },
	} {
		m := plainModel()
		change(m)
		solution, err := Model(t.Context(), m)
		require.NoError(t, err)
		require.Empty(t, solution.Rows, reason)
		require.Contains(t, solution.Notes[0], reason)
		require.Empty(t, Loads(m))
	}
}

func TestAFieldThatIsNotListedIsAFeature(t *testing.T) {
	type Station struct {
		Name      string
		Servers   network.Number
		MeanUpSet float64
	}
	s := new(system)
	look := surveyor{s, map[reflect.Type][]bool{}}
	look.value(reflect.ValueOf(Station{Name: "cpu", Servers: network.Const(2)}), "", "")
	require.NoError(t, s.only())
	look.value(reflect.ValueOf(Station{Name: "cpu", MeanUpSet: 1}), "", "")
	require.EqualError(t, s.only(), `station "cpu" has the key mean_up_set`)
	require.NoError(t, s.only("Station.MeanUpSet"))
}
