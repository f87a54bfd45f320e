# Once a second a controller grades the load on CPU, disks and memory, and steers the
# number of active tasks and how much is paged out in advance. Its rules are the
# paper's. The paper gives no thresholds, smoothing or workload, so every number here
# is assumed, and only the finding is checked: control beats a limit set too high.
version: 1
name: load-controller
params:
  burst: 20ms           # CPU time between two transfers
  control: true
  transfer: 30ms
  disks: 2
  transfers: 20         # of a task, without paging
  backlog: 30
  footprint: 0.15       # the share of memory that a task wants
  intensity: 0.3        # how much of that it really uses
  thrashing: 1.2        # faults for each burst and unit of overcommitment
  smoothing: 0.5
  low: 0.8              # a load below this is low,
  high: 0.97            # and above this, high
  # What the controller steers and measures, with the first value of each.
  limit: 8
  page_out: 0           # the share of a task's memory paged out in advance
  cpu_load: 0
  io_load: 0
  memory_load: 0
  rest: 0               # turns until it may suspend a task again
  suspend: 0
stations:
  cpu: {service: {dist: exp, mean: burst}}
  disk: {count: disks, service: {dist: exp, mean: transfer}}
pools:
  active: {size: limit}
classes:
  task:
    terminals: {count: backlog}
    steps:
      - hold: active
        quantum: 1s     # when a task over the limit is suspended
        interrupt: cpu
        steps:
          - walk:
              start: compute
              routes:
                compute: {fault: job.faults, transfer: 1 - job.faults}
                fault: compute
                transfer: {done: 1 / transfers, compute: 1 - 1 / transfers}
              nodes:
                compute:
                  - use: cpu
                  - set:
                      job.faults: min(0.9, intensity * page_out + thrashing * max(0, busy("active") * footprint * (1 - page_out) - 1))
                fault: [{use: disk}]
                transfer: [{use: disk}]
controllers:
  supervisor:
    every: 1s
    set:
      cpu_load: cpu_load + smoothing * (utilization("cpu") - cpu_load)
      io_load: io_load + smoothing * (utilization("disk") - io_load)
      memory_load: memory_load + smoothing * (busy("active") * footprint * (1 - page_out) - memory_load)
      suspend: control and rest <= 0 and limit > 1 and max(cpu_load, io_load, memory_load) > high
      rest: "suspend ? 2 : rest - 1"
      limit: min(backlog, limit - suspend + (control and max(cpu_load, io_load, memory_load) < low))
      page_out: >
        not control or memory_load < low / 2 ? 0 :
        intensity > 0.5 and memory_load <= high ? max(0, page_out - 0.02) :
        intensity <= 0.5 and memory_load >= low and max(cpu_load, io_load) < low ? min(0.5, page_out + 0.02) :
        page_out
run: {replications: 10, jobs: 2500}
expect:
  # Between 5% above the fixed limit and the best that any fixed setting gives.
  - {metric: throughput, value: 2.037 ± 0.191}
  # Without control this is a closed network of 8 tasks, by mean value analysis.
  - {params: {control: false}, metric: throughput, value: 1.75847}
  - {params: {control: false, limit: 6}, metric: throughput, value: 2.19243}
about:
  question: Can feedback on the number of active tasks keep a batch machine from thrashing?
  subject: Memory
  source: {authors: Geck, title: Performance Improvement by Feedback Control of the Operating System, year: 1979}
  corrections:
    - {what: "Tasks a minute in the I/O-bound mix, without control", printed: "6.73", correct: "6.67"}
    - {what: Number of memory situations, printed: "64", correct: "54"}
