# The central server under a backlog: memory is always full, so a fixed number of
# jobs circulate. Compare central-server, where users sometimes leave slots empty.
version: 1
name: full-memory
params:
  slots: 4
  cpu_rate: 100     # bursts a second
  drum_rate: 25     # accesses a second
  disk_rate: 40
  p_done: 0.1       # where a job goes after a burst
  p_drum: 0.2
stations:
  cpu:  {service: {dist: exp, rate: cpu_rate}}
  drum: {service: {dist: exp, rate: drum_rate}}
  disk: {service: {dist: exp, rate: disk_rate}}
classes:
  batch:
    terminals: {count: slots}
    steps:
      - walk:
          start: cpu
          routes:
            cpu: {done: p_done, drum: p_drum, disk: 1 - p_done - p_drum}
            drum: cpu
            disk: cpu
run: {replications: 10, jobs: 10000}
expect:
  - {metric: throughput, value: 5.165859}
  - {resource: cpu, metric: utilization, value: 0.51658586}
  - {resource: drum, metric: utilization, value: 0.41326869}
  - {resource: disk, metric: utilization, value: 0.90402526}
  - {params: {slots: 15}, metric: throughput, value: 5.712824}
  - {params: {drum_rate: 31.25, disk_rate: 50}, metric: throughput, value: 6.163001}
  - {params: {drum_rate: 31.25, disk_rate: 50, slots: 15}, metric: throughput, value: 7.122953}
  - {params: {drum_rate: 40, p_drum: 0.45}, metric: throughput, value: 6.140452}
about:
  question: Which buys more throughput, more memory, faster devices or a better balance?
  subject: Closed systems
  source: {authors: Allen, title: Queueing Models of Computer Systems, year: 1980}
  corrections:
    - {what: Response time with 15 slots, printed: 4.505 s, correct: 4.504 s}
    - what: Response time with 15 slots and faster devices
      printed: 1.039 s
      correct: about 1.8 s, since 100 users keep only about 7 slots full
    - what: Gain of both upgrades together, in throughput and response time
      printed: 24.7% and 76.9%
      correct: 37.9% and 83.7%
