package network_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/lindley-sim/lindley/sim/network"
)

func TestArrivalsAreGivenInExactlyOneWay(t *testing.T) {
	rate, every, phases := Const(1), fixed(1), []ArrivalPhase{{Rate: 1, MeanStay: 1}}
	check := func(a Arrivals) error {
		m := mm1(0.5)
		m.Classes[0].Arrivals = &a
		return m.Check()
	}
	for i, a := range []Arrivals{{Rate: rate}, {Every: every}, {Phases: phases}} {
		require.NoError(t, check(a), i)
	}
	for i, a := range []Arrivals{
		{}, {Rate: rate, Every: every}, {Rate: rate, Phases: phases}, {Every: every, Phases: phases},
		{Rate: rate, Every: every, Phases: phases},
	} {
		require.ErrorContains(t, check(a), "one of rate, every and phases", i)
	}
}
