# Two processors each have a queue. Each works faster while the other has nothing to do,
# as when they share a memory or lend each other their spare capacity.
version: 1
name: coupled-processors
params:
  rate1: 0.5
  rate2: 0.6
  both1: 1      # jobs a second while both are busy
  both2: 1
  alone1: 1.5   # and while the other is idle
  alone2: 1.2
stations:
  one: {speed: 'jobs("two") > 0 ? both1 : alone1', service: {dist: exp, mean: 1}}
  two: {speed: 'jobs("one") > 0 ? both2 : alone2', service: {dist: exp, mean: 1}}
classes:
  first:  {arrivals: {rate: rate1}, steps: [{use: one}]}
  second: {arrivals: {rate: rate2}, steps: [{use: two}]}
run: {replications: 10, jobs: 60000}
expect:
  - {resource: one, metric: jobs_mean, value: 0.72684}
  - {resource: two, metric: jobs_mean, value: 1.19297}
  - {metric: jobs_pmf, at: 0, value: 0.29221}
  - {params: &lossless {both2: 1.5, alone1: 2, alone2: 3}, kind: exact, resource: one, metric: jobs_mean, value: 0.45731}
  - {params: *lossless, kind: exact, resource: two, metric: jobs_mean, value: 0.35949}
  - {params: *lossless, kind: exact, metric: jobs_pmf, at: 0, value: 0.55000}
about:
  question: How long are two queues when each server speeds up while the other is idle?
  subject: Parallel work
  source:
    authors: Fayolle and Iasnogorodski
    title: Solutions of Functional Equations Arising in the Analysis of Two Server Queueing Models
    year: 1979
