package solve_test

import "testing"

// Throughput per class and station is the arrival rate times the mean visits.
func TestVisitsThroughLoopsAndClassChanges(t *testing.T) {
	const text = `
stations:
  a: {servers: inf, service: {dist: exp, mean: 1}}
  b: {servers: inf, service: 2}
pools: {tokens: {size: inf}}
classes:
  old: {}
  new:
    arrivals: {rate: 1}
    steps:
      - repeat: 2.5
        steps:
          - use: a
          - choose: [{p: 0.5, steps: [{become: old}]}, {p: 0.5, steps: [{delay: 1}]}]
      - hold: tokens
        units: 3
        steps:
          - walk: {start: b, routes: {b: {b: 0.5, a: 0.25, done: 0.25}, a: {b: 1}}}
      - repeat: {dist: geometric, mean: 3}
        steps: [{use: b}, {become: new}]`
	s := solution(t, text)
	const stillNew = 0.5*0.25 + 0.5*0.125 // after two rounds or three
	s.is("flow-balance all a throughput", 2.5+1)
	s.is("flow-balance new a throughput", 1+0.5+0.5*0.25+stillNew)
	s.is("flow-balance old b throughput", (1-stillNew)*(4+1))
	s.is("flow-balance new tokens throughput", stillNew)
	s.is("flow-balance all tokens service_mean", 4*2+1)
	s.is("flow-balance new system response_mean", 3.5+7*2+1.25)
	simulated(t, text, "flow-balance")
}
