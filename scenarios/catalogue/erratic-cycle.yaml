# Jobs go round two servers, of which one is mostly quick and sometimes very slow.
# Without product form, arrivals no longer find the network with one job fewer.
version: 1
name: erratic-cycle
params:
  jobs: 3
  quick: 0.5
  slow: 5.5
  p_slow: 0.1
  steady: 1
stations:
  erratic: {service: {dist: hyperexp, probs: [1 - p_slow, p_slow], means: [quick, slow]}}
  steady:  {service: {dist: exp, mean: steady}}
classes:
  job:
    terminals: {count: jobs}
    steps: [{use: erratic}, {use: steady}]
run: {replications: 10, jobs: 40000}
expect:
  - {metric: throughput, value: 0.675127}
  - {resource: erratic, metric: jobs_seen_pmf, at: 0, value: 0.481203}
  - {resource: erratic, metric: jobs_seen_pmf, at: 1, value: 0.300752}
  - {resource: erratic, metric: jobs_seen_pmf, at: 2, value: 0.218045}
  - {params: &fewer {jobs: 2}, resource: erratic, metric: jobs_pmf, at: 0, value: 0.380952}
  - {params: *fewer, resource: erratic, metric: jobs_pmf, at: 1, value: 0.238095}
  - {params: *fewer, resource: erratic, metric: jobs_pmf, at: 2, value: 0.380952}
about:
  question: When does the arrival theorem fail?
  subject: Closed systems
  source:
    authors: Sevcik and Mitrani
    title: The Distribution of Queueing Network States at Input and Output Instants
    year: 1979
