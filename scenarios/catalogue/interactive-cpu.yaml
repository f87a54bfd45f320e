# Users think, then share one processor: the finite-source queue. Under processor
# sharing only the mean of the service time matters, so try another scv.
version: 1
name: interactive-cpu
params:
  users: 20
  think: 3s
  demand: 0.2s
  scv: 1
stations:
  cpu: {discipline: ps, service: {dist: gamma, mean: demand, scv: scv}}
classes:
  interactive:
    terminals: {count: users, think: {dist: exp, mean: think}}
    steps:
      - use: cpu
run: {replications: 10, jobs: 100000}
expect:
  - values: {throughput: 4.772034, response_mean: 1.191085, jobs_mean: 5.68390, utilization: 0.95440678}
  - params: {users: 30}
    values: {throughput: 4.998894, response_mean: 3.001327, jobs_mean: 15.0033, utilization: 0.99977882}
about:
  question: What do ten more users cost a processor that is already near saturation?
  subject: Closed systems
  source: {authors: Allen, title: Queueing Models of Computer Systems, year: 1980}
  corrections:
    - {what: Throughput with 20 users, printed: "4.722", correct: "4.772"}
    - {what: Rise in throughput and response time with 30 users, printed: 4.78% and 151.9%, correct: 4.75% and 152.0%}
