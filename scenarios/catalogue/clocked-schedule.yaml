# A clock releases two tasks at the start of every slot. The urgent one runs first;
# the other takes what is left, and its releases queue up in order when it overruns.
# Fill work has the rest: one less the utilization.
version: 1
name: clocked-schedule
time_unit: ms
params:
  work: 5           # of the deferrable task, on average
  slot: 10
  urgent_max: 8     # the urgent task takes any time up to this
stations:
  cpu: {discipline: priority_preemptive}
pools:
  turn: {size: 1}   # the wait here is that for earlier releases to end
classes:
  urgent:
    arrivals: {every: slot, first: 0}
    priority: 1
    steps:
      - {use: cpu, service: {dist: uniform, min: 0, max: urgent_max}}
  deferrable:
    arrivals: {every: slot, first: 0}
    priority: 2
    steps:
      - hold: turn
        steps:
          - {use: cpu, service: {dist: exp, mean: work}}
run: {replications: 10, jobs: 400000}
expect:
  - {resource: cpu, metric: utilization, value: 0.9000}
  # The share of releases that start less than 1, 2, 5 and 10 slots late.
  - {resource: turn, metric: wait_cdf, at: 10, value: 0.4766}
  - {resource: turn, metric: wait_cdf, at: 20, value: 0.6213}
  - {resource: turn, metric: wait_cdf, at: 50, value: 0.8566}
  - {resource: turn, metric: wait_cdf, at: 100, value: 0.9716}
  - {resource: turn, metric: wait_cdf, at: 10, kind: approximation, value: 0.4887}
  - {resource: turn, metric: wait_cdf, at: 20, kind: approximation, value: 0.6302}
  - {resource: turn, metric: wait_cdf, at: 50, kind: approximation, value: 0.8601}
  - {resource: turn, metric: wait_cdf, at: 100, kind: approximation, value: 0.9723}
about:
  question: How many slots late does a deferrable task of a real-time schedule start?
  subject: Scheduling
  source: {authors: Fredericks, title: Analysis of a Class of Schedules for Computer Systems with Real Time Applications, year: 1979}
  corrections:
    - {what: "M/D/1 wait from the exact root, at loads 0.1, 0.5 and 0.9", printed: "0.0554, 0.495, 4.50", correct: "0.0549, 0.491, 4.48"}
    - {what: "M/D/1 wait from the heavy-traffic root, at loads 0.01 and 0.5", printed: "0.0051, 0.704", correct: "0.00758, 0.703"}
    - {what: "M/D/1 wait from the normal form, at loads 0.1 and 0.99", printed: "1.54, 50.4", correct: "1.59, 49.9"}
    - {what: Chance that work w takes over n periods, printed: + c₂w within the error function, correct: − c₂√w}
    - {what: "M/D/1 wait from the variance alone, at load 0.1", printed: "5.55", correct: "5.56"}
