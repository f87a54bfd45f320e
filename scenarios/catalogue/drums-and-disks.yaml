# A central server with many like devices: the sectors of a paging drum, and disks.
# After each burst a job ends, or goes to any one sector or disk.
version: 1
name: drums-and-disks
params:
  jobs: 4
  cpu: 2s           # for each job, in all
  sectors: 10
  disks: 5
  drum_accesses: 80
  disk_accesses: 20
  drum_time: 20ms
  disk_time: 100ms
  bursts: drum_accesses + disk_accesses + 1
stations:
  cpu:    {service: {dist: exp, mean: cpu / bursts}}
  sector: {count: sectors, service: {dist: exp, mean: drum_time}}
  disk:   {count: disks, service: {dist: exp, mean: disk_time}}
classes:
  job:
    terminals: {count: jobs}
    steps:
      - walk:
          start: cpu
          routes:
            cpu: {done: 1 / bursts, drum: drum_accesses / bursts, disks: disk_accesses / bursts}
            drum: cpu
            disks: cpu
          nodes:
            drum: [{use: sector}]
            disks: [{use: disk}]
run: {replications: 10, jobs: 1200}
expect:
  - {metric: throughput, value: 0.446710}
  - {resource: cpu, values: {utilization: 0.893419, jobs_mean: 2.18515}}
  - {resource: sector1, metric: jobs_mean, value: 0.0762073}
  - {resource: disk1, metric: jobs_mean, value: 0.210556}
  - {params: {jobs: 1}, method: power-sums, resource: cpu, metric: utilization, value: 0.357143}
  - {params: {jobs: 2}, method: power-sums, resource: cpu, metric: utilization, value: 0.615114}
  - {params: {jobs: 3}, method: power-sums, resource: cpu, metric: utilization, value: 0.788001}
  - {params: {jobs: 7}, method: power-sums, resource: cpu, metric: utilization, value: 0.992070}
about:
  question: How many jobs keep the CPU of a machine with many like devices busy?
  subject: Closed systems
  source:
    authors: Kobayashi
    title: A Computational Algorithm for Queue Distributions via the Pólya Theory of Enumeration
    year: 1979
  corrections:
    - {what: Mean queue at a drum sector, printed: "0.76", correct: "0.076"}
    - {what: Normalizing constant for 7 jobs, printed: "867.88, from a term 630 x1 x2 x3", correct: "895.39, from 630 x1 x2 x4"}
