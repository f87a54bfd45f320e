package solve_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const unitWork = "service: {dist: exp, mean: 1}"

func (s solved) lacks(method string) {
	s.t.Helper()
	for _, row := range s.Rows {
		require.NotEqual(s.t, method, row.Method)
	}
}

func TestForkJoinNeedsOnlyMeansOfItsWorkers(t *testing.T) {
	const programs = `
stations:
  control: {%s}
  workers: {servers: %s, service: {dist: uniform, min: 0, max: 3}}
classes:
  c: {terminals: {count: 2, think: 1}, steps: [{use: control}, {fork: [[%s], [{delay: 1}]], copies: 2}]}
`
	// The slowest branch takes 1/9 + 2(1 - 1/27) = 55/27, so that a program is away for 82/27.
	text := fmt.Sprintf(programs, unitWork, "4", "{use: workers}")
	solution(t, text).is("fork-join all system response_mean", 55./27+1+27./109)
	simulated(t, text, "fork-join")

	solution(t, fmt.Sprintf(programs, unitWork, "3", "{use: workers}")).leftOut("fork-join", `can have to wait at station "workers"`)
	solution(t, fmt.Sprintf(programs, "service: 1", "4", "{use: workers}")).leftOut("fork-join", "not exponential")
	solution(t, fmt.Sprintf(programs, unitWork, "4", "{use: workers}, {delay: 1}")).leftOut("fork-join", "more than one step")
	solution(t, fmt.Sprintf(programs, "capacity: 1, "+unitWork, "4", "{use: workers}")).lacks("fork-join")
}

func TestCoupledProcessorsAreRecognisedByWhatTheirSpeedsDo(t *testing.T) {
	const coupled = `
stations: {a: {speed: '%s', ` + unitWork + `}, b: {speed: '3 - 1.5*busy("a")', ` + unitWork + `}}
classes: {x: {arrivals: {rate: %v}, steps: [{use: a}]}, y: {arrivals: {rate: 0.6}, steps: [{use: b}]}}
`
	s := solution(t, fmt.Sprintf(coupled, `max(1, 2 - jobs("b"))`, 0.5))
	require.InDelta(t, 0.45731, s.value("coupled-processors x system jobs_mean"), 5e-6)

	// The speed changes once more, far beyond any state that a chain would reach.
	s = solution(t, fmt.Sprintf(coupled, `jobs("b") > 5000 ? 0.1 : max(1, 2 - jobs("b"))`, 0.5))
	s.lacks("coupled-processors")

	s = solution(t, fmt.Sprintf(coupled, `max(1, 2 - jobs("b"))`, 1.61))
	require.Equal(t, math.Inf(1), s.value("coupled-processors all system jobs_mean"))
	require.Contains(t, strings.Join(s.Notes, "\n"), "overloaded")
}

// Kurinckx and Pujolle's five processors slow each other down through their shared devices.
func TestFiveProcessorsThatBlock(t *testing.T) {
	s := solution(t, `
stations:
  p: {count: 5, capacity: 7, speed: '1 / piecewise(busy("p"), 21, 2, 21.5357, 3, 22.1791, 4, 22.9547, 5, 23.8908)', `+unitWork+`}
classes: {c: {arrivals: {rate: 0.15}, steps: [{use: p, pick: shortest_queue}]}}`)
	require.InDelta(t, 32.61, s.value("markov-chain all system response_mean exact"), 0.005)
	require.Less(t, s.value("markov-chain all system loss_ratio exact"), 1e-5, "the room must be as good as unlimited")
}

func TestChainIsAnApproximationIfItsCutCouldMatter(t *testing.T) {
	const tandem = `
stations: {q: {count: 3, service: {dist: erlang, k: 2, mean: 1}}}
classes: {c: {arrivals: {rate: %v}, steps: [{use: q1}, {use: q2}, {use: q3}]}}`
	for rate, kind := range map[float64]string{0.1: "exact", 0.6: "approximation"} {
		wait := 0.75 * rate / (1 - rate)
		require.InEpsilon(t, wait, solution(t, fmt.Sprintf(tandem, rate)).value("markov-chain all q1 wait_mean "+kind), 1e-3)
	}
	solution(t, fmt.Sprintf(tandem, 0.95)).leftOut("markov-chain", "more than 200000 states")
}
