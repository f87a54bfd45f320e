# One queue feeds a fast and a slow processor. A job that finds both idle takes one by the
# rule: fastest_first, idle_first (at random), or in_order (the slow one, as listed).
version: 1
name: unequal-servers
params:
  rate: 1.5
  fast: 2   # jobs a second
  slow: 1
  rule: fastest_first
stations:
  slow: {speed: slow, service: {dist: exp, mean: 1}}
  fast: {speed: fast, service: {dist: exp, mean: 1}}
pools:
  processors: {size: 2}
classes:
  job:
    arrivals: {rate: rate}
    steps:
      - hold: processors
        steps: [{use: [slow, fast], pick: rule}]
run: {replications: 10, jobs: 60000}
expect:
  - {metric: jobs_mean, value: 1.3043}
  - {params: {fast: 10}, kind: exact, metric: jobs_mean, value: 0.2945}
  - {params: {rule: idle_first}, kind: exact, metric: jobs_mean, value: 1.3846}
  - {params: {rule: in_order}, kind: exact, metric: jobs_mean, value: 1.4483}
about:
  question: How much does it matter which of two idle, unequal processors a job takes?
  subject: Parallel work
  source:
    authors: Kurinckx and Pujolle
    title: Analytic Methods for Multiprocessor System Modelling
    year: 1979
  corrections:
    - {what: Jobs when the fast server goes first, printed: 1.191, correct: 1.3043}
    - {what: Jobs when an idle server is taken at random, printed: 1.227, correct: 1.3846}
    - {what: Jobs when the slow server goes first, printed: 1.256, correct: 1.4483}
    - {what: "The same three with a fast rate of 3", printed: "0.667, 0.727 and 0.769", correct: "0.8533, 0.9846 and 1.0766"}
    - {what: "The same three with a fast rate of 10", printed: "0.214, 0.350 and 0.417", correct: "0.2945, 0.5657 and 0.7072"}
