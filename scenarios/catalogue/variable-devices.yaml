# Four jobs alternate between a CPU and one of two devices, all with times more variable
# than exponential. The paper's figure is lost; these inputs meet its table within 0.5%.
version: 1
name: variable-devices
params:
  cpu: 4
  jobs: 4
  first: 10
  second: 10
  cpu_scv: 2
  first_scv: 2
  second_scv: 3
stations:
  cpu:    {service: {dist: hyperexp, mean: cpu, scv: cpu_scv}}
  first:  {service: {dist: hyperexp, mean: first, scv: first_scv}}
  second: {service: {dist: hyperexp, mean: second, scv: second_scv}}
classes:
  job:
    terminals: {count: jobs}
    steps:
      - use: cpu
      - use: [first, second]
run: {replications: 10, jobs: 40000}
expect:
  - {metric: throughput, value: 0.12824}
  - {method: allen-network, metric: throughput, value: 0.10371}
  - {method: allen-network, resource: cpu, metric: wait_mean, value: 4.6432}
  - {method: allen-network, resource: first, metric: wait_mean, value: 17.232}
  - {method: allen-network, resource: second, metric: wait_mean, value: 22.618}
about:
  question: How good are two moments per device for a small closed network?
  subject: Closed systems
  source: {authors: Allen, title: Queueing Models of Computer Systems, year: 1980}
  corrections:
    - {what: Throughput, printed: 0.1037 by two moments, correct: "0.1282, so the method is 19% low"}
