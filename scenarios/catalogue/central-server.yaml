# Terminals submit jobs to a machine that holds only a few in memory at once.
# A job in memory alternates between the CPU and a drum or a disk.
version: 1
name: central-server
time_unit: s
params:
  users: 100
  think: 13s
  slots: 4          # jobs that fit in memory
  cpu_rate: 100     # bursts a second
  drum_rate: 25     # accesses a second
  disk_rate: 40
  p_done: 0.1       # where a job goes after a burst
  p_drum: 0.2
stations:
  cpu:  {service: {dist: exp, rate: cpu_rate}}
  drum: {service: {dist: exp, rate: drum_rate}}
  disk: {service: {dist: exp, rate: disk_rate}}
pools:
  memory: {size: slots}
classes:
  interactive:
    terminals: {count: users, think: {dist: exp, mean: think}}
    steps:
      - hold: memory
        steps:
          - walk:
              start: cpu
              routes:
                cpu: {done: p_done, drum: p_drum, disk: 1 - p_done - p_drum}
                drum: {cpu: 1}
                disk: {cpu: 1}
expect:
  - {metric: throughput, value: 5.16534}
  - {metric: response_mean, value: 6.35982}
  - {params: {drum_rate: 31.25, disk_rate: 50}, kind: exact, values: {throughput: 6.12576, response_mean: 3.32450}}
  - {params: {drum_rate: 40, p_drum: 0.45}, kind: exact, values: {throughput: 6.10486, response_mean: 3.38040}}
  - {params: {slots: 15}, method: flow-equivalent, values: {throughput: 5.7037, response_mean: 4.532}}
  - {params: {slots: 15, drum_rate: 31.25, disk_rate: 50}, method: flow-equivalent, values: {throughput: 6.7590, response_mean: 1.795}}
about:
  question: What do a hundred users get from a machine with room for four jobs in memory?
  subject: Closed systems
  source: {authors: Allen, title: Queueing Models of Computer Systems, year: 1980}
