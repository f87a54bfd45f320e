# The whole picture in one. Terminals submit the jobs of a trace, which hold memory
# and alternate between the CPU and I/O: over a bus to a disk, or to a file processor.
# The trace here is synthetic. Any other will do: a job's service is its CPU time.
version: 1
name: timesharing
params:
  cpu_speed: 1          # against the machine of the trace
  discipline: fcfs      # of the CPU; or ps, priority, urgency and their preemptive forms
  users: 30
  think: 6s
  slots: 8              # jobs that fit in memory
  burst: 100ms          # the longest CPU time between two accesses,
  most_bursts: 50       # unless a job would then need more than these
  disks: 2
  block: 64KiB
  remote: 0.2           # the share of accesses that go to the file processor
stations:
  cpu: {device: cpu, speed: cpu_speed, discipline: discipline}
  bus: {device: bus, bandwidth: 20MB/s, overhead: 0.2ms, size: block}
  disk:
    count: disks
    device: disk
    cylinders: 2000
    seek_min: 2ms
    seek_max: 20ms
    rpm: 5400
    transfer_rate: 10MB/s
    order: look
    size: block
  files:
    device: file_processor
    arms: 2
    seek_min: 7ms
    seek_max: 50ms
    accesses: 3.5
    channel: {dist: exp, mean: 5ms}
    cpu: {dist: exp, mean: 2.5ms}
pools:
  memory: {size: slots}
classes:
  interactive:
    terminals: {count: users, think: {dist: exp, mean: think}, jobs: trace}
    fields:
      bursts: max(1, min(ceil(job.service / burst), most_bursts))
    # For a trace without these columns: short jobs matter more.
    priority: job.service
    urgency: 4 * job.service
    steps:
      - hold: memory
        steps:
          - repeat: job.bursts
            steps:
              - {use: cpu, service: job.service / job.bursts}
              - use: bus
              - choose:
                  - {p: remote, steps: [{use: files}]}
                  - {p: 1 - remote, steps: [{use: disk}]}
trace: catalogue:timesharing.csv
run: {replications: 10}
expect:
  # The CPU time of each class in the trace, over its bursts.
  - {class: edit, resource: cpu, metric: service_mean, value: 29.363ms}
  - {class: compile, resource: cpu, metric: service_mean, value: 89.208ms}
  - {class: report, resource: cpu, metric: service_mean, value: 98.150ms}
  # From the data sheets.
  - {resource: bus, metric: service_mean, value: 3.4768ms}
  - {resource: disk1, values: {rotation_mean: 5.5556ms, transfer_mean: 6.5536ms}}
  - {resource: files, values: {transfer_mean: 17.500ms, overhead_mean: 8.750ms}}
about:
  question: What do scheduling, memory and hardware together give each kind of user?
  subject: Hardware
  command: lindley replay TRACE --scenario timesharing --set discipline=urgency
  source:
    authors: Arthurs and Stuck
    title: Upper and Lower Bounds on Mean Throughput Rate and Mean Delay in Memory-Constrained Queueing Networks
    year: 1983
