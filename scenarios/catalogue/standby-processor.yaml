# A second processor is switched on, and adds its rate to that of the first,
# while more than a threshold of jobs are present.
version: 1
name: standby-processor
params:
  rate: 1.5
  main: 2      # jobs a second
  standby: 1
  threshold: 1
stations:
  processors:
    speed: 'jobs("processors") > threshold ? main + standby : main'
    service: {dist: exp, mean: 1}
classes:
  job:
    arrivals: {rate: rate}
    steps: [{use: processors}]
run: {replications: 10, jobs: 60000}
expect:
  - {metric: jobs_mean, value: 1.2000}
  - {params: {main: 3}, kind: exact, metric: jobs_mean, value: 0.7111}
  - {params: {main: 10}, kind: exact, metric: jobs_mean, value: 0.1713}
about:
  question: How long does the queue get if a second processor helps only past a threshold?
  subject: Parallel work
  source:
    authors: Kurinckx and Pujolle
    title: Analytic Methods for Multiprocessor System Modelling
    year: 1979
  corrections:
    - {what: Jobs with a threshold of 1, printed: 0.8, correct: 1.2}
    - {what: "The same with a main rate of 3 and of 10", printed: "0.571 and 0.12", correct: "0.7111 and 0.1713"}
