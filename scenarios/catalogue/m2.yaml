# Executors, each with its own terminals, disk and room for one process, share a
# bus and a file processor. A process that outstays its quantum is swapped again.
# The paper's figure of parameters is lost: all but the first three and the bus
# are assumed.
version: 1
name: m2
time_unit: ms
params:
  compute: 140      # CPU time of an interaction
  executors: 6
  terminals: 10     # of each executor
  think: 10000
  swap: 300         # in and out together
  quantum: 500      # of residence, from the end of the swap; may be inf
  local_io: 30
  local_gap: 200    # CPU time between local accesses
  remote_gap: 200   # and between requests to the file processor
  seek_min: 7
  seek_max: 50
  accesses: 3.5     # for each request
  channel: 5        # for each access
  fp_cpu: 2.5
  bus: 6
  burst: 1 / (1 / compute + 1 / local_gap + 1 / remote_gap)
stations:
  cpu:  {count: executors, service: {dist: exp, mean: burst}}
  disk: {count: executors, service: {dist: exp, mean: local_io}}
  files:
    device: file_processor
    arms: 2
    seek_min: seek_min
    seek_max: seek_max
    accesses: accesses
    channel: {dist: exp, mean: channel}
    cpu: {dist: exp, mean: fp_cpu}
pools:
  memory: {count: executors, size: 1}
classes:
  executor:
    count: executors
    terminals: {count: terminals, think: {dist: exp, mean: think}}
    steps:
      - hold: memory[index]
        quantum: quantum
        interrupt: cpu[index]
        entry:
          - use: disk[index]
            service: {dist: exp, mean: swap}
        steps:
          - walk:
              start: compute
              routes:
                compute: {done: burst / compute, local: burst / local_gap, remote: burst / remote_gap}
                local: compute
                remote: compute
              nodes:
                compute: [{use: "cpu[index]"}]
                local: [{use: "disk[index]"}]
                remote: [{delay: bus}, {use: files}]
run: {replications: 10, jobs: 12000, warmup_jobs: 1000}
expect:
  # From an independent simulation. A request's time at files leaves out the bus.
  - {metric: response_mean, value: 841.2 ± 2.2}
  - {resource: files, metric: response_mean, value: 49.29 ± 0.07}
  - {resource: memory1, metric: utilization, value: 0.4874 ± 0.0010}
  - {params: &short {compute: 20}, metric: response_mean, value: 442.4 ± 1.0}
  - {params: *short, resource: files, metric: response_mean, value: 47.89 ± 0.13}
  - {params: *short, resource: memory1, metric: utilization, value: 0.3143 ± 0.0006}
  - {params: &long {compute: 440}, metric: response_mean, value: 3695 ± 12}
  - {params: *long, resource: files, metric: response_mean, value: 52.04 ± 0.05}
  - {params: *long, resource: memory1, metric: utilization, value: 0.8629 ± 0.0009}
  - {params: &busy {executors: 14, remote_gap: 20}, metric: response_mean, value: 8599 ± 34}
  - {params: *busy, resource: files, metric: response_mean, value: 122.38 ± 0.16}
  - {params: *busy, resource: memory1, metric: utilization, value: 0.9708 ± 0.0006}
  # One executor without a quantum is a finite-source M/G/1 queue.
  - {params: &alone {executors: 1, quantum: inf}, metric: response_mean, value: 753.256}
  - {params: *alone, resource: files, metric: response_mean, value: 47.5833}
  - {params: *alone, resource: memory1, metric: utilization, value: 0.463588}
  # The paper's solver.
  - {method: three-level, metric: response_mean, value: 885.726}
  - {method: three-level, resource: files, metric: response_mean, value: 47.769}
  - {params: *short, method: three-level, metric: response_mean, value: 451.160}
  - {params: *short, method: three-level, resource: files, metric: response_mean, value: 47.587}
  - {params: *long, method: three-level, metric: response_mean, value: 3726.368}
  - {params: *long, method: three-level, resource: files, metric: response_mean, value: 48.747}
  - {params: *busy, method: three-level, metric: response_mean, value: 9039.602}
  - {params: *busy, method: three-level, resource: files, metric: response_mean, value: 120.339}
  - {params: *alone, method: three-level, metric: response_mean, value: 817.909}
  - {params: *alone, method: three-level, resource: files, metric: response_mean, value: 47.583}
  - {params: {compute: 40}, method: three-level, metric: response_mean, value: 504.726}
  - {params: {compute: 80}, method: three-level, metric: response_mean, value: 628.390}
  - {params: {compute: 220}, method: three-level, metric: response_mean, value: 1379.055}
  - {params: {compute: 320}, method: three-level, metric: response_mean, value: 2258.426}
about:
  question: How many minicomputers and terminals can share one file processor?
  subject: Hardware
  source: {authors: Guillemaud, title: "A Model of a Heterogeneous Multiple-Minicomputer: System M2", year: 1979}
  corrections:
    - {what: Rate at which an executor feeds its terminals, printed: the rate of all departures from memory, correct: only those that end an interaction}
