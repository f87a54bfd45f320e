# Operators enter queries, of which only so many fit in memory. A query alternates
# between the CPU and the disk. The bounds need nothing but the mean demands.
version: 1
name: directory-assistance
params:
  operators: 12
  think: 20s
  slots: 12         # queries that fit in memory
  cpu: 1.07s        # per query, in all
  disk: 0.65s
  accesses: 26      # of the disk, on average
stations:
  cpu:  {service: {dist: exp, mean: cpu / (accesses + 1)}}
  disk: {service: {dist: exp, mean: disk / accesses}}
pools:
  memory: {size: slots}
classes:
  query:
    terminals: {count: operators, think: {dist: exp, mean: think}}
    steps:
      - hold: memory
        steps:
          - walk:
              start: cpu
              routes:
                cpu: {done: 1 / (accesses + 1), disk: accesses / (accesses + 1)}
                disk: cpu
run: {replications: 10, jobs: 4000}
expect:
  - values: {throughput: 0.521996, response_mean: 2.98869}
  - {method: mean-value-bounds, kind: lower_bound, values: {throughput: 0.295276, response_mean: 1.72}}
  - {method: mean-value-bounds, kind: upper_bound, values: {throughput: 0.552486, response_mean: 20.64}}
  - {params: {slots: 2}, values: {throughput: 0.513043, response_mean: 3.38984}}
  - {params: {slots: 1}, values: {throughput: 0.474310, response_mean: 5.29989}}
  - {params: &thirty {operators: 30, slots: 30}, values: {throughput: 0.924155, response_mean: 12.4621}}
  - {params: *thirty, method: mean-value-bounds, kind: lower_bound, values: {throughput: 0.418994, response_mean: 12.1}}
  - {params: *thirty, method: mean-value-bounds, kind: upper_bound, values: {throughput: 0.934579, response_mean: 51.6}}
about:
  question: What do mean demands alone say of throughput and response when memory is short?
  subject: Closed systems
  source:
    authors: Arthurs and Stuck
    title: Upper and Lower Bounds on Mean Throughput Rate and Mean Delay in Memory-Constrained Queueing Networks
    year: 1983
  corrections:
    - what: Lower bound on the response time with 30 operators
      printed: 8.04 s, from dividing the operators by the largest demand
      correct: 12.1 s, from multiplying them by it
