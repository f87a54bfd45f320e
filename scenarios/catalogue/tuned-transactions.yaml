# A few users share a CPU and a disk. Tuning the software cuts the demands from
# 8.2 s and 5 s to 3.5 s and 0.5 s; the bounds show the gain before it is measured.
version: 1
name: tuned-transactions
params: {users: 5, think: 15s, cpu: 8.2s, disk: 5s}
stations:
  cpu:  {service: {dist: exp, mean: cpu}}
  disk: {service: {dist: exp, mean: disk}}
classes:
  transaction:
    terminals: {count: users, think: {dist: exp, mean: think}}
    steps:
      - use: cpu
      - use: disk
run: {replications: 10, jobs: 50000}
expect:
  - values: {throughput: 0.107795, response_mean: 31.3843}
  - {method: mean-value-bounds, kind: lower_bound, values: {throughput: 0.061728, response_mean: 26.0}}
  - {method: mean-value-bounds, kind: upper_bound, values: {throughput: 0.121951, response_mean: 66.0}}
  - {params: &tuned {cpu: 3.5s, disk: 0.5s}, values: {throughput: 0.217651, response_mean: 7.97252}}
  - {params: *tuned, method: mean-value-bounds, kind: lower_bound, values: {throughput: 0.142857, response_mean: 4.0}}
  - {params: *tuned, method: mean-value-bounds, kind: upper_bound, values: {throughput: 0.263158, response_mean: 20.0}}
about:
  question: How much can cutting the CPU and disk demand of a transaction gain?
  subject: Closed systems
  source:
    authors: Arthurs and Stuck
    title: Upper and Lower Bounds on Mean Throughput Rate and Mean Delay in Memory-Constrained Queueing Networks
    year: 1983
