# A windowed link without delay, whose receiver takes no time for most messages and
# long for the rest. The more its time varies, the less a larger window helps.
version: 1
name: erratic-receiver
params:
  window: 5
  transmit: 1
  receive: 1
  scv: 9                # of the receiver's time
  slow: 2 / (scv + 1)   # the share of messages that take any
stations:
  transmitter: {service: {dist: exp, mean: transmit}}
  receiver:
classes:
  message:
    terminals: {count: window}
    steps:
      - use: transmitter
      - choose:
          - {p: slow, steps: [{use: receiver, service: {dist: exp, mean: receive / slow}}]}
          - {p: 1 - slow, steps: [{use: receiver, service: 0}]}
run: {replications: 10, jobs: 60000}
expect:
  - {metric: throughput, value: 0.642857}
  - {params: {window: 2, scv: 1}, metric: throughput, value: 0.666667}
  - {params: {scv: 1}, metric: throughput, value: 0.833333}
  - {params: {scv: 99}, metric: throughput, value: 0.519231}
  - {params: {transmit: 0.5}, metric: throughput, value: 0.803792}
  - {params: {transmit: 0.5}, resource: receiver, metric: utilization, value: 0.803792}
  - {params: {transmit: 0.5}, resource: receiver, metric: jobs_pmf, at: 0, value: 0.196208}
  - {params: {transmit: 0.5}, resource: receiver, metric: jobs_pmf, at: 5, value: 0.598104}
about:
  question: How much throughput does a link lose when the receiver's time varies widely?
  subject: Links and protocols
  source:
    authors: Arthurs and Stuck
    title: Upper and Lower Bounds on Mean Throughput Rate and Mean Delay in Memory-Constrained Queueing Networks
    year: 1983
  corrections:
    - what: Throughput with a window of 5, for an scv of 1, 9 and 99
      printed: 1.167, 0.786 and 0.538, from a formula with B + 1 for B − 1
      correct: 0.833, 0.643 and 0.519
