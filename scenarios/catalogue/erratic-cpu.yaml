# A central server whose CPU bursts vary widely. Mean service times alone overstate its
# throughput. The paper's figure is lost; the network is inferred from its text.
version: 1
name: erratic-cpu
time_unit: ms
params:
  cpu: 28
  cv: 5             # of a burst: its standard deviation over its mean
  jobs: 8
  fast_disk: 40
  slow_disk: 280
  p_fast: 0.7       # where a job goes after a burst; otherwise a new one takes its place
  p_slow: 0.2
stations:
  cpu:  {service: {dist: hyperexp, mean: cpu, scv: cv * cv}}
  fast: {service: {dist: exp, mean: fast_disk}}
  slow: {service: {dist: exp, mean: slow_disk}}
classes:
  job:
    terminals: {count: jobs}
    steps:
      - walk:
          start: cpu
          routes:
            cpu: {done: 1 - p_fast - p_slow, fast: p_fast, slow: p_slow}
            fast: cpu
            slow: cpu
run: {replications: 10, jobs: 15000}
expect:
  - {resource: cpu, values: {utilization: 0.46288, jobs_mean: 1.5096}}
  - {resource: fast, metric: jobs_mean, value: 1.1476}
  - {resource: slow, metric: jobs_mean, value: 5.3428}
  - {method: homogeneous, resource: cpu, metric: utilization, value: 0.49556}
  - {params: &one {cv: 1}, kind: exact, resource: cpu, values: {utilization: 0.49556, jobs_mean: 0.9556}}
  - {params: *one, kind: exact, resource: slow, metric: jobs_mean, value: 6.0888}
  - {params: &two {cv: 2}, kind: exact, resource: cpu, values: {utilization: 0.49063, jobs_mean: 1.1374}}
  - {params: *two, kind: exact, resource: fast, metric: jobs_mean, value: 1.0660}
  - {params: *two, kind: exact, resource: slow, metric: jobs_mean, value: 5.7966}
  - {params: &ten {cv: 10}, kind: exact, resource: cpu, values: {utilization: 0.42868, jobs_mean: 1.7259}}
  - {params: *ten, kind: exact, resource: fast, metric: jobs_mean, value: 0.9872}
  - {params: *ten, kind: exact, resource: slow, metric: jobs_mean, value: 5.2869}
  - {params: &six {jobs: 6}, kind: exact, resource: cpu, metric: jobs_pmf, at: 6, value: 0.0828}
  - {params: *six, kind: exact, resource: slow, metric: jobs_pmf, at: 6, value: 0.2548}
  - {params: &four {jobs: 4}, kind: exact, resource: cpu, metric: throughput, value: 0.0147541}
  - {params: *four, kind: exact, resource: cpu, metric: jobs_pmf, at: 4, value: 0.116059}
  - {params: *four, kind: exact, resource: fast, metric: jobs_pmf, at: 4, value: 0.026644}
  - {params: *four, kind: exact, resource: slow, metric: jobs_pmf, at: 4, value: 0.287401}
about:
  question: Can a product-form network stand in for one whose CPU bursts vary widely?
  subject: Closed systems
  source: {authors: Balbo and Denning, title: Homogeneous Approximations of General Queueing Networks, year: 1979}
  command: lindley run erratic-cpu --set jobs=4 --format csv
  corrections:
    - {what: Last step of the fit, printed: divide the service times by the error in throughput, correct: multiply them by it}
