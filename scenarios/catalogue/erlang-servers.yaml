# Arrivals thin out as a finite room fills, and service goes through several phases.
# No formula fits, so the exact answer comes from listing the states. The rates are assumed.
version: 1
name: erlang-servers
params:
  rate: 0.25        # of arrivals, for each free place
  room: 10
  servers: 2
  phases: 3
  service: 1
stations:
  queue: {servers: servers, capacity: room, service: {dist: erlang, k: phases, mean: service}}
classes:
  job:
    arrivals: {rate: rate * (room - jobs("queue"))}
    steps: [{use: queue}]
run: {replications: 10, jobs: 30000}
expect:
  - values: {throughput: 1.74620, jobs_mean: 3.01520, response_mean: 1.72672}
  - {resource: queue, metric: jobs_pmf, at: 0, value: 0.0527144}
  - {kind: exact, resource: queue, metric: jobs_pmf, at: 10, value: 5.69041e-5}
  - {params: &one {phases: 1}, values: {throughput: 1.70853, jobs_mean: 3.16587, response_mean: 1.85298}}
  - {params: *one, resource: queue, metric: jobs_pmf, at: 0, value: 0.0647706}
  - {params: *one, kind: exact, resource: queue, metric: jobs_pmf, at: 10, value: 4.37795e-4}
  - {params: &three {servers: 3, phases: 4}, values: {throughput: 1.95054, jobs_mean: 2.19783, response_mean: 1.12678}}
  - {params: *three, resource: queue, metric: jobs_pmf, at: 0, value: 0.0936590}
  - {params: *three, kind: exact, resource: queue, metric: jobs_pmf, at: 10, value: 1.64142e-6}
about:
  question: What is the exact answer for a queue that has no formula?
  subject: Single queues
  source: {authors: Stewart, title: A Direct Numerical Method for Queueing Networks, year: 1979}
  corrections:
    - {what: "Entry (2, 3) of the example after the first elimination", printed: "0.442", correct: "0.648"}
