# Batch jobs alternate between one CPU and I/O without queueing. No burst is
# simulated: between events the jobs advance at the mean speeds that theory gives.
# The more CPU a job had in the last window, the lower it ranks in the next.
# hybrid-batch-bursts is the same system, burst by burst.
version: 1
name: hybrid-batch
params:
  io_time: 36ms     # of one transfer
  overhead: 4.4ms   # CPU time for each transfer
  window: 20s       # with inf, the earlier arrival always ranks higher
stations:
  cpu: {discipline: fluid_priority, pause: io_time, window: window}
classes:
  batch:
    fields:
      cycles: max(1, job.transfers)
    steps:
      - use: cpu
        service: job.cpu + overhead * job.cycles
        bursts: job.cycles
trace: |
  arrival,class,cpu,transfers
  0,A,60,1000
  10,B,12,2000
  25,C,30,1500
expect:
  - {class: A, metric: response_mean, value: 142.2600}
  - {class: B, metric: response_mean, value: 105.7977}
  - {class: C, metric: response_mean, value: 118.7927}
  - {params: {window: inf}, class: A, metric: response_mean, value: 100.4000}
  - {params: {window: inf}, class: B, metric: response_mean, value: 136.6819}
  - {params: {window: inf}, class: C, metric: response_mean, value: 145.8045}
  - {params: {window: 1s}, class: A, metric: response_mean, value: 142.1827}
  - {params: {window: 1s}, class: B, metric: response_mean, value: 103.0490}
  - {params: {window: 1s}, class: C, metric: response_mean, value: 119.3282}
about:
  question: How long does each job of a batch take, without simulating its every transfer?
  subject: Scheduling
  command: lindley replay TRACE --scenario hybrid-batch
  source: {authors: Asztalos, title: A Hybrid Simulation/Analytical Model of a Batch Computer System, year: 1979}
  corrections:
    - {what: Relative error of 32.28 s in 316.26 s, printed: 10.20%, correct: 10.21%}
