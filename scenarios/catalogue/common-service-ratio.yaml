# The server always goes to the jobs with the highest ratio of time present to service
# had. The paper finds the responses of processor sharing; that is only approximate.
version: 1
name: common-service-ratio
params:
  rate: 0.7
  work: 1           # on average
  scv: 0            # of the work: 0, or 1 and more
  by_size: false    # count jobs under work / 2 and over 2 * work apart
stations:
  cpu: {discipline: service_ratio}
classes:
  jobs:
    arrivals: {rate: rate}
    steps:
      - if: scv == 0
        steps: [{use: cpu, service: work}]
      - if: scv != 0 and not by_size
        steps: [{use: cpu, service: &varied {dist: hyperexp, mean: work, scv: scv}}]
      - if: scv != 0 and by_size
        steps:
          - set: {job.work: *varied}
          - {if: job.work < work / 2, steps: [{become: short}]}
          - {if: job.work > 2 * work, steps: [{become: long}]}
          - {use: cpu, service: job.work}
  short:
  long:
run: {replications: 10, jobs: 40000}
expect:
  - {method: service-ratio, metric: response_mean, value: 3.333}
  - {metric: response_mean, value: 3.606 ± 0.011}
  # With exponential work the overall mean is exact. Short jobs, of mean 0.22925, are
  # slowed 2.76 times, and long ones, of mean 3, 3.61 times.
  - {params: &exp {scv: 1, by_size: true}, metric: response_mean, value: 3.3333}
  - {params: *exp, class: short, resource: cpu, metric: response_mean, value: 2.76 * 0.22925 ± 0.02 * 0.22925}
  - {params: *exp, class: long, resource: cpu, metric: response_mean, value: 3.61 * 3 ± 0.04 * 3}
  - {params: &erratic {scv: 4, by_size: true}, metric: response_mean, value: 3.074 ± 0.053}
  - {params: *erratic, class: short, resource: cpu, metric: response_mean, value: 2.56 * 0.21422 ± 0.03 * 0.21422}
  - {params: *erratic, class: long, resource: cpu, metric: response_mean, value: 3.36 * 5.4213 ± 0.05 * 5.4213}
about:
  question: Can a scheduler slow every job by the same factor?
  subject: Scheduling
  source: {authors: Ruschitzka, title: A Load-Sensitive Scheduler for Interactive Systems, year: 1979}
  corrections:
    - what: Mean response at load 0.7, for constant work and for an scv of 4
      printed: 3.333 for any distribution
      correct: 3.61 and 3.07
    - {what: Share of the server for each job, printed: a formula that can go below 0, correct: nothing until the others' ratio has fallen to its own}
