# Batch jobs state their service time, and queue in bands by it: the shorter band
# first, without preemption. More bands help short jobs at the cost of the longest.
# A job is content if its band's mean wait is at most the mean work plus its own.
version: 1
name: priority-bands
params:
  load: 0.8
  work: 60s             # on average
  bands: 4              # of equal width up to 2 * work; the last is open-ended
  exponential: false    # else the work is uniform
  privileged: 0         # the share of jobs that go before all bands
  discipline: priority  # or sjf, the limit of many bands
  width: 2 * work / bands
stations:
  machine: {discipline: discipline}
classes:
  top:
    arrivals: {rate: privileged * load / work}
    steps:
      - if: exponential
        steps: [{use: machine, service: {dist: exp, mean: work}}]
        else: [{use: machine, service: {dist: uniform, min: 0, max: 2 * work}}]
  band:
    count: bands
    priority: index
    arrivals:
      rate: >
        (1 - privileged) * load / work * (not exponential ? 1 / bands :
        exp(-2 * (index - 1) / bands) - (index < bands) * exp(-2 * index / bands))
    steps:
      - if: not exponential
        steps:
          - {use: machine, service: {dist: uniform, min: (index - 1) * width, max: index * width}}
        else:
          - set: {job.tail: {dist: uniform, min: (index < bands) * exp(-2 * index / bands), max: exp(-2 * (index - 1) / bands)}}
          - {use: machine, service: -work * log(job.tail)}
run: {replications: 10, jobs: 100000}
expect:
  - {class: band1, metric: wait_mean, value: 33.68}
  - {class: band2, metric: wait_mean, value: 42.11}
  - {class: band3, metric: wait_mean, value: 72.73}
  - {class: band4, metric: wait_mean, value: 290.91}
  - {params: {bands: 1}, kind: exact, metric: wait_mean, value: 160.00}
  - {params: {bands: 2}, kind: exact, class: band1, metric: wait_mean, value: 40.00}
  - {params: {bands: 2}, kind: exact, class: band2, metric: wait_mean, value: 200.00}
  - {params: {bands: 6}, kind: exact, class: band5, metric: wait_mean, value: 111.72}
  - {params: {bands: 6}, kind: exact, class: band6, metric: wait_mean, value: 360.00}
  - {params: {privileged: 0.2}, kind: exact, class: top, metric: wait_mean, value: 38.10}
  - {params: {privileged: 0.2}, kind: exact, class: band1, metric: wait_mean, value: 47.62}
  - {params: {privileged: 0.2}, kind: exact, class: band2, metric: wait_mean, value: 58.82}
  - {params: {privileged: 0.2}, kind: exact, class: band3, metric: wait_mean, value: 98.04}
  - {params: {privileged: 0.2}, kind: exact, class: band4, metric: wait_mean, value: 333.33}
  - {params: {exponential: true}, class: band1, metric: wait_mean, value: 51.73}
  - {params: {exponential: true}, class: band2, metric: wait_mean, value: 65.60}
  - {params: {exponential: true}, class: band3, metric: wait_mean, value: 94.18}
  - {params: {exponential: true}, class: band4, metric: wait_mean, value: 371.37}
  # The integral of 32 / (1 - 0.8 u²)² from 0 to 1.
  - {params: {discipline: sjf}, metric: wait_mean, value: 80 + 16 / sqrt(0.8) * log((1 + sqrt(0.8)) / sqrt(0.2)), tolerance: 1e-5}
about:
  question: How many priority queues by job length does a batch machine need?
  subject: Scheduling
  source: {authors: "De Carlini, Mazzeo and Savy", title: Priority Batch Processing for Upper Bounded Response Times, year: 1979}
  corrections:
    - {what: Load beyond which one queue leaves no job content, printed: "0.8", correct: "0.818"}
    - {what: Load beyond which shortest job first fails the longest jobs, printed: about 0.6, correct: "0.627"}
