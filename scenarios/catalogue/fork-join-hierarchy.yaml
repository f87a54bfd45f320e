# A control processor serves three programs. Each then forks subtasks onto workers
# of its own, and comes back when the last of them has ended.
version: 1
name: fork-join-hierarchy
params:
  subtask: 1     # mean time on a worker
  stages: 1      # of that time: 1 is exponential, and more are steadier
  control: 0.5   # mean time on the control processor
  wide: 4        # subtasks of each program
  medium: 2
  narrow: 1
  programs: 1    # of the two smaller kinds
  barriers: 0    # within each round of subtasks
stations:
  control: {service: {dist: exp, mean: control}}
  workers: {servers: inf, service: {dist: erlang, k: stages, mean: subtask}}
classes:
  wide:
    terminals: {count: 1}
    steps:
      - use: control
      - {repeat: barriers + 1, steps: [{fork: [[{use: workers}]], copies: wide}]}
  medium:
    terminals: {count: programs}
    steps:
      - use: control
      - {repeat: barriers + 1, steps: [{fork: [[{use: workers}]], copies: medium}]}
  narrow:
    terminals: {count: programs}
    steps:
      - use: control
      - {repeat: barriers + 1, steps: [{fork: [[{use: workers}]], copies: narrow}]}
run: {replications: 10, jobs: 30000}
expect:
  - {class: wide, metric: response_mean, value: 2.929487}
  - {class: medium, metric: response_mean, value: 2.308081}
  - {class: narrow, metric: response_mean, value: 1.757692}
  - {resource: control, metric: utilization, value: 0.671772}
  - {params: {programs: 0}, kind: exact, values: {response_mean: 2.583333, utilization: 0.193548}}
  - {params: {programs: 0, wide: 2, stages: 2}, kind: exact, metric: response_mean, value: 1.875000}
  - {params: {programs: 0, wide: 2, stages: 3}, kind: exact, metric: response_mean, value: 1.812500}
about:
  question: How long is a program's cycle when it must wait for its slowest subtask?
  subject: Parallel work
  source:
    authors: Herzog and Hoffmann
    title: Synchronization Problems in Hierarchically Organized Multiprocessor Computer Systems
    year: 1979
