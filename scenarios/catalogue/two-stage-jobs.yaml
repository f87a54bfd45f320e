# A job visits two shared centres in one class, and then again in another. Roode's
# product form takes each class to have servers of its own. The figures are assumed.
version: 1
name: two-stage-jobs
params:
  jobs: 3
  early_first: 1
  early_second: 2
  late_first: 0.5
  late_second: 1
  p_late_second: 0.5
stations:
  first:  {discipline: ps}
  second: {discipline: ps}
classes:
  early:
    terminals: {count: jobs}
    steps:
      - {use: first, service: {dist: exp, mean: early_first}}
      - {use: second, service: {dist: exp, mean: early_second}}
      - become: late
      - {use: first, service: {dist: exp, mean: late_first}}
      - choose:
          - {p: p_late_second, steps: [{use: second, service: {dist: exp, mean: late_second}}]}
          - {p: 1 - p_late_second, steps: []}
  late: {}
run: {replications: 10, jobs: 25000}
expect:
  - {metric: throughput, value: 0.360294}
  - {class: early, resource: first, values: {jobs_mean: 0.602941, utilization: 0.360294}}
  - {class: late, resource: first, values: {jobs_mean: 0.301471, utilization: 0.180147}}
  - {class: early, resource: second, values: {jobs_mean: 1.67647, utilization: 0.720588}}
  - {class: late, resource: second, values: {jobs_mean: 0.419118, utilization: 0.180147}}
  - {method: roode, class: early, resource: first, values: {jobs_mean: 0.636364, utilization: 0.395623, throughput: 0.434343}}
  - {method: roode, class: late, resource: first, values: {jobs_mean: 0.262626, utilization: 0.175084}}
  - {method: roode, class: early, resource: second, values: {jobs_mean: 1.83838, utilization: 0.797980}}
  - {method: roode, class: late, resource: second, values: {jobs_mean: 0.262626, utilization: 0.126263, throughput: 0.217172}}
about:
  question: How much is lost by treating each class as if it had the devices to itself?
  subject: Closed systems
  source: {authors: Roode, title: Multiclass Operational Analysis of Queueing Networks, year: 1979}
  corrections:
    - what: Throughput of a class at a centre
      printed: its utilization over its service time, which breaks flow balance
      correct: its visits times G(N − 1) / G(N)
