# A transaction uses a CPU and then a channel, and then both at once until each has
# finished. Both are shared equally among those present.
version: 1
name: overlapped-io
params:
  a_users: 100
  b_users: 50
  a_cpu: 5          # alone
  a_io: 2
  b_cpu: 1
  b_io: 4
  a_cpu_both: 2     # side by side
  a_io_both: 3
  b_cpu_both: 3
  b_io_both: 2
stations:
  cpu: {discipline: ps}
  io:  {discipline: ps}
classes:
  a:
    terminals: {count: a_users}
    steps:
      - {use: cpu, service: {dist: exp, mean: a_cpu}}
      - {use: io, service: {dist: exp, mean: a_io}}
      - fork:
          - [{use: cpu, service: {dist: exp, mean: a_cpu_both}}]
          - [{use: io, service: {dist: exp, mean: a_io_both}}]
  b:
    terminals: {count: b_users}
    steps:
      - {use: cpu, service: {dist: exp, mean: b_cpu}}
      - {use: io, service: {dist: exp, mean: b_io}}
      - fork:
          - [{use: cpu, service: {dist: exp, mean: b_cpu_both}}]
          - [{use: io, service: {dist: exp, mean: b_io_both}}]
run: {replications: 10, jobs: 20000, warmup_jobs: 3000}
expect:
  - {class: a, metric: response_mean, value: 1022.8 ± 1.4}
  - {class: b, metric: response_mean, value: 633.6 ± 0.8}
  - {method: bard-limit, class: a, metric: response_mean, value: 1050.0}
  - {method: bard-limit, class: b, metric: response_mean, value: 600.0}
  - {params: &both {a_io: 3, b_io: 5, a_io_both: 2, b_io_both: 4}, class: a, metric: response_mean, value: 862.3 ± 1.1}
  - {params: *both, class: b, metric: response_mean, value: 1071.0 ± 3.7}
  - {params: *both, method: bard-limit, class: a, metric: response_mean, value: 860.0}
  - {params: *both, method: bard-limit, class: b, metric: response_mean, value: 1075.0}
about:
  question: What does a crowded system gain when jobs overlap their own CPU and I/O?
  subject: Parallel work
  source: {authors: Bard, title: Some Extensions to Multiclass Queueing Network Analysis, year: 1979}
  corrections:
    - {what: Response times in the limit, printed: "1052 and 604, with the bare I/O demand added", correct: 1050 and 600}
