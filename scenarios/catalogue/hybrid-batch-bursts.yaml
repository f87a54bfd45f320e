# The twin of hybrid-batch, with every burst and transfer simulated. It takes the
# same traces, and so shows the hybrid's error and its gain in speed.
version: 1
name: hybrid-batch-bursts
params:
  io_time: 36ms     # of one transfer
  overhead: 4.4ms   # CPU time for each transfer
  window: 20s       # with inf, the earlier arrival always ranks higher
  arrived: 0        # counts the jobs, to break ties
stations:
  cpu: {discipline: priority_preemptive}
classes:
  batch:
    fields:
      cycles: max(1, job.transfers)
      mark: 0       # the CPU time had when the window began
    steps:
      - set: {arrived: arrived + 1, job.tie: arrived * 1e-12, job.priority: job.tie}
      - repeat: job.cycles
        steps:
          - {use: cpu, service: {dist: exp, mean: job.cpu / job.cycles + overhead}}
          - delay: {dist: exp, mean: io_time}
controllers:
  ranking:
    every: min(window, 1e300)
    set:
      job.priority: job.served - job.mark + job.tie
      job.mark: job.served
trace: |
  arrival,class,cpu,transfers
  0,A,60,1000
  10,B,12,2000
  25,C,30,1500
run: {replications: 20}
expect:
  - {class: A, metric: response_mean, value: 142.06 ± 0.25}
  - {class: B, metric: response_mean, value: 105.46 ± 0.14}
  - {class: C, metric: response_mean, value: 118.75 ± 0.17}
  - {params: {window: inf}, class: A, metric: response_mean, value: 100.30 ± 0.14}
  - {params: {window: inf}, class: B, metric: response_mean, value: 136.58 ± 0.16}
  - {params: {window: inf}, class: C, metric: response_mean, value: 145.70 ± 0.15}
  - {params: {window: 1s}, class: A, metric: response_mean, value: 140.87 ± 0.25}
  - {params: {window: 1s}, class: B, metric: response_mean, value: 102.48 ± 0.18}
  - {params: {window: 1s}, class: C, metric: response_mean, value: 120.83 ± 0.17}
about:
  question: How far is the hybrid model of a batch system from simulating every burst?
  subject: Scheduling
  command: lindley replay TRACE --scenario hybrid-batch-bursts
  source: {authors: Asztalos, title: A Hybrid Simulation/Analytical Model of a Batch Computer System, year: 1979}
