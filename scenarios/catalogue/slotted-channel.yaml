# Users share a channel in slots. Packets that collide spend that slot on
# reservations and then go out in an agreed order, so none collides twice.
version: 1
name: slotted-channel
model: slotted_channel
params:
  users: 5
  rate: 0.1      # at which a user with nothing to send makes a packet
  slot: 1
  order: fifo    # or priority: lowest user first, unless the tables base and ageing say otherwise
run: {replications: 10, jobs: 40000}
expect:
  - {values: {throughput: 0.410467, wait_mean: 1.181257}}
  - {metric: backlog_pmf, at: 0, value: 0.608145}
  - {metric: backlog_pmf, at: 1, value: 0.315468}
  - {metric: backlog_pmf, at: 2, value: 0.068408}
  - {metric: backlog_pmf, at: 3, value: 0.007594}
  - {metric: backlog_pmf, at: 4, kind: exact, value: 0.000380}
  - {metric: backlog_pmf, at: 5, kind: exact, value: 0.000005}
  - {params: {rate: 0.02}, values: {throughput: 0.096855, wait_mean: 0.623421}}
  - {params: {rate: 0.3}, kind: exact, values: {throughput: 0.703009, wait_mean: 2.778952}}
  - {params: {rate: 1, order: priority}, values: {throughput: 0.775708, wait_mean: 4.445726}}
  - {params: {rate: 50}, kind: exact, values: {throughput: 0.800000, wait_mean: 5.230000}}
  - {params: {users: 10}, values: {throughput: 0.700053, wait_mean: 3.284625}}
about:
  question: How long do packets wait on a shared channel that turns collisions into reservations?
  subject: Links and protocols
  source: {authors: Spaniol, title: Modelling of Local Computer Networks, year: 1979}
  corrections:
    - {what: "Mean wait by the paper's theorem, 5 users at rate 0.1", printed: 1.032211, correct: 1.181257}
    - {what: Mean wait at light load, printed: 1/2 + 3(N-1)λ/4, correct: 1/2 + (3(N-1)/2 + 1/12)λ}
    - {what: "Lower bound on throughput, 5 users at rate 0.02", printed: 0.158, correct: "none; the throughput is 0.097"}
