# Nodes keep a tree of routes to one sink by passing distances in cycles. It never
# has a loop, whichever links fail and return, and settles on the shortest paths.
version: 1
name: failsafe-routing
model: failsafe_routing
params:
  pace: 1      # scales the delay of every link
  sink: 0
  cut: inf     # when the link from 1 to 2 fails for good
  up: inf      # the mean time that a link works, if links also fail at random
  down: 100    # the mean time to repair one
tables:
  links:       # node, node, weight, delay
    - [0, 1, 1, 3*pace]
    - [0, 2, 5, 2*pace]
    - [1, 2, 1, 6*pace]
    - [1, 3, 7, 8*pace]
    - [2, 3, 2, 4*pace]
    - [2, 4, 9, 7*pace]
    - [3, 4, 1, 9*pace]
  outages: [[1, 2, cut, inf]]    # node, node, from, until
run: {jobs: 5000}
expect:
  - {values: {cycle_mean: 44.0000, messages_mean: 14.0000}}
  - {resource: node1, values: {distance: 1.0000, next_hop: 0.0000}}
  - {resource: node2, values: {distance: 2.0000, next_hop: 1.0000}}
  - {resource: node3, values: {distance: 4.0000, next_hop: 2.0000}}
  - {resource: node4, values: {distance: 5.0000, next_hop: 3.0000}}
  - {params: &cut {cut: 130}, resource: node1, values: {distance: 1.0000, next_hop: 0.0000}}
  - {params: *cut, resource: node2, values: {distance: 5.0000, next_hop: 0.0000}}
  - {params: *cut, resource: node3, values: {distance: 7.0000, next_hop: 2.0000}}
  - {params: *cut, resource: node4, values: {distance: 8.0000, next_hop: 3.0000}}
  - {params: {up: 300}, metric: loop_ratio, value: 0 ± 0}
about:
  question: Do routes stay free of loops, and find the shortest paths, while links fail?
  subject: Links and protocols
  source: {authors: Segall, title: Failsafe Distributed Loop-Free Routing in Communication Networks, year: 1979}
  corrections:
    - {what: Distances along a route in theorem 1b, printed: grow towards the sink, correct: grow away from the sink}
