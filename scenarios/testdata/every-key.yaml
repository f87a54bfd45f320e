# Every key of version 1 that can stand without a formula, none at its default.
# Every later release must read this file.
version: 1
name: everything
time_unit: ms
params: {limit: 3}
stations:
  plain: {servers: 2, speed: {of: 25, period: 20, table: {0: 2, 10: 3}}, capacity: 9, failures: {up: 100, down: 1}}
  sliced: {discipline: feedback, quantum: 1, levels: 3, residual: true, service: {dist: constant, value: 2}}
  listed: {discipline: feedback, slices: [1, 2], service: {dist: exp, mean: 2}}
  fluid: {discipline: fluid_priority, pause: 1, window: 5, service: {dist: exp, rate: 2}}
  twin: {count: 2, service: {dist: uniform, min: 1, max: 2}}
  cpu: {device: cpu, cores: 2, slice: 5, switch: 1, service: {dist: erlang, k: 2, mean: 3}}
  bus: {device: bus, bandwidth: 100, overhead: 1, arbitration: turns, size: 10}
  flash: {device: disk, channels: 4, transfer_rate: 50, overhead: 1}
  drum: {device: disk, cylinders: 10, seek_min: 1, seek_max: 2, rotation: 8}
  disk:
    device: disk
    cylinders: 100
    seek_min: 1
    seek_max: 9
    seek_power: 1
    rpm: 7200
    transfer_rate: 50
    bytes: 1MB
    order: look
    bus: bus
    reconnect: true
    address: 0
    size: 4KiB
  files:
    device: file_processor
    arms: 2
    seek_min: 1
    seek_max: 9
    accesses: 2
    channel: {dist: hyperexp, probs: [0.5, 0.5], means: [1, 2]}
    cpu: {dist: gamma, mean: 1, scv: 2}
    cache: 0.5
pools:
  memory: {size: 4, admission: priority, per: class}
  room: {size: 4}
controllers:
  governor: {every: 10, first: 1, set: {limit: 2}}
classes:
  users:
    terminals: {count: 3, think: {dist: pareto, shape: 3, min: 1}, jobs: trace, keep: mood}
    fields: {mood: {dist: empirical, values: [1, 2], weights: [1, 3]}}
    priority: 1
    urgency: 10
    deadline: 20
    weight: 2
    patience: 100
    steps:
      - {use: [sliced, listed], pick: in_turn, service: 1, patience: 5}
      - {use: disk, size: 512, address: 1}
      - {use: fluid, bursts: {dist: geometric, p: 0.5}}
      - {hold: memory, units: 2, patience: 5, steps: [{delay: {dist: coxian, rates: [1, 2], continue: [0.5]}}]}
      - {hold: room, quantum: 5, entry: [{delay: 1}], interrupt: cpu, steps: [{use: cpu}]}
      - {repeat: 2, while: true, steps: [{become: clock}]}
      - {if: false, steps: [], else: [{set: {job.mood: 0}}]}
      - {fork: [[{use: twin}], [{use: files}]], copies: 2, shared: mood}
      - choose: [{p: 1, steps: [{delay: {dist: phase_type, initial: [1], rates: [[-1]]}}]}]
      - walk: {start: plain, routes: {plain: done}, nodes: {plain: [{use: plain, service: 1}]}}
  clock:
    arrivals: {every: {dist: mixture, probs: [0.5, 0.5], parts: [10, 20]}, first: 0, batch: 2}
    steps: [{delay: 1}]
  bursty:
    arrivals: {phases: [{rate: 1, stay: 10}]}
    steps: [{delay: 1}]
trace: jobs.csv
run: {seed: 2, replications: 3, jobs: 100, precision: 0.1, warmup: 5}
expect:
  - {class: users, resource: cpu, metric: wait_cdf, at: 1, method: mmc, kind: exact, value: 0.5, tolerance: 0.2, params: {limit: 4}}
  - values: {throughput: 1}
about:
  question: Is every key read?
  subject: Tests
  source: {authors: Authors, title: Title, year: 1979}
  command: lindley run everything
  corrections: [{what: a, printed: b, correct: c}]
