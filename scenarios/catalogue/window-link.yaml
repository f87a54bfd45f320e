# A sender may have only so many messages unacknowledged. Each is transmitted,
# crosses the link, is received, and its acknowledgement crosses back.
version: 1
name: window-link
params:
  window: 4
  transmit: 1
  receive: 1
  propagation: 1    # one way
stations:
  transmitter: {service: {dist: exp, mean: transmit}}
  receiver:    {service: {dist: exp, mean: receive}}
classes:
  message:
    terminals: {count: window}
    steps:
      - use: transmitter
      - delay: propagation
      - use: receiver
      - delay: propagation
run: {replications: 10, jobs: 40000}
expect:
  - {metric: throughput, value: 0.686567}
  - {params: {propagation: 0.1}, metric: throughput, value: 0.791667}
  - {params: {propagation: 10}, metric: throughput, value: 0.179404}
  - {params: &short {window: 2, transmit: 0.5, propagation: 0}, metric: throughput, value: 0.857143}
  - {params: *short, method: balanced-bounds, kind: lower_bound, metric: throughput, value: 0.800000}
  - {params: *short, method: balanced-bounds, kind: upper_bound, metric: throughput, value: 0.888889}
about:
  question: How large a window does a link with a long delay need?
  subject: Links and protocols
  source:
    authors: Arthurs and Stuck
    title: Upper and Lower Bounds on Mean Throughput Rate and Mean Delay in Memory-Constrained Queueing Networks
    year: 1983
  corrections:
    - {what: Rate of a transfer of 512000 bits in 54.5 s, printed: 9412 bit/s, correct: 9394 bit/s}
