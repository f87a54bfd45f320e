# A job keeps its processor while it waits for the shared memory and the I/O channel,
# so each further busy processor slows the others down. This is the system at full load.
version: 1
name: blocking-multiprocessor
params:
  compute: 16.5   # mean time per job on the processor and its own memory
  processors: 5
  memory: 1.5     # mean time per job at the shared memory
  io: 3
stations:
  memory: {service: {dist: exp, mean: memory}}
  io:     {service: {dist: exp, mean: io}}
classes:
  job:
    terminals: {count: processors}
    steps:
      - delay: {dist: exp, mean: compute}
      - use: memory
      - use: io
run: {replications: 10, jobs: 30000}
expect:
  - {values: {response_mean: 23.8908, throughput: 0.20929}}
  - {params: {processors: 1}, kind: exact, metric: response_mean, value: 21.0000}
  - {params: {processors: 2}, kind: exact, metric: response_mean, value: 21.5357}
  - {params: {processors: 3}, kind: exact, metric: response_mean, value: 22.1791}
  - {params: {processors: 4}, kind: exact, metric: response_mean, value: 22.9547}
  - {params: {memory: 2.5, io: 15}, kind: exact, metric: response_mean, value: 75.7061}
  - {params: {memory: 7.5, io: 30}, kind: exact, metric: response_mean, value: 150.5606}
about:
  question: What can processors deliver that stay blocked while their jobs use shared devices?
  subject: Parallel work
  source:
    authors: Kurinckx and Pujolle
    title: Analytic Methods for Multiprocessor System Modelling
    year: 1979
  corrections:
    - {what: Time of an instruction, printed: 1e-6 s, correct: 1e-7 s}
    - {what: I/O rate of the second kind of job, printed: 30 a second, correct: 16.7 a second}
