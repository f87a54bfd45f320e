# Relative urgency with constant service times and urgencies well above them. Here
# it works as meant: every type misses its deadline about equally often.
version: 1
name: fixed-length-requests
params:
  discipline: urgency   # or urgency_preemptive, priority, fcfs
  load: 0.75
  mean1: 1
  mean2: 3
  mean3: 5
  mean4: 7
  urgency1: 15
  urgency2: 25
  urgency3: 35
  urgency4: 45
stations:
  server: {discipline: discipline}
classes:
  type1:
    arrivals: {rate: load / 4 / mean1}
    urgency: urgency1
    priority: 1
    steps: [{use: server, service: mean1}]
  type2:
    arrivals: {rate: load / 4 / mean2}
    urgency: urgency2
    priority: 2
    steps: [{use: server, service: mean2}]
  type3:
    arrivals: {rate: load / 4 / mean3}
    urgency: urgency3
    priority: 3
    steps: [{use: server, service: mean3}]
  type4:
    arrivals: {rate: load / 4 / mean4}
    urgency: urgency4
    priority: 4
    steps: [{use: server, service: mean4}]
run: {replications: 10, jobs: 80000}
expect:
  - {class: type1, values: {wait_mean: 2.325 ± 0.009, miss_ratio: 0.0125 ± 0.0004}}
  - {class: type2, values: {wait_mean: 4.226 ± 0.016, miss_ratio: 0.0124 ± 0.0004}}
  - {class: type3, values: {wait_mean: 7.081 ± 0.030, miss_ratio: 0.0126 ± 0.0004}}
  - {class: type4, values: {wait_mean: 10.341 ± 0.041, miss_ratio: 0.0124 ± 0.0004}}
  - {metric: miss_ratio, value: 0.0125 ± 0.0003}
  - {method: relative-urgency, metric: miss_ratio, value: 0.01613}
  - {params: &preempt {discipline: urgency_preemptive}, class: type1, values: {wait_mean: 2.327 ± 0.008, miss_ratio: 0.0106 ± 0.0004}}
  - {params: *preempt, class: type2, values: {wait_mean: 4.248 ± 0.014, miss_ratio: 0.0122 ± 0.0004}}
  - {params: *preempt, class: type3, values: {wait_mean: 7.110 ± 0.021, miss_ratio: 0.0142 ± 0.0004}}
  - {params: *preempt, class: type4, values: {wait_mean: 10.407 ± 0.041, miss_ratio: 0.0171 ± 0.0004}}
  - {params: *preempt, metric: miss_ratio, value: 0.0119 ± 0.0002}
  - {params: &static {discipline: priority}, class: type1, metric: wait_mean, value: 1.8462}
  - {params: *static, class: type2, metric: wait_mean, value: 2.9538}
  - {params: *static, class: type3, metric: wait_mean, value: 5.4857}
  - {params: *static, class: type4, metric: wait_mean, value: 13.7143}
  - {params: *static, metric: miss_ratio, value: 0.0071 ± 0.0001}
  - {params: {load: 0.85}, metric: miss_ratio, value: 0.0806 ± 0.0013}
  - {params: {load: 0.85, discipline: priority}, metric: miss_ratio, value: 0.0229 ± 0.0001}
about:
  question: Can a scheduler make every type of request miss its deadline equally often?
  subject: Scheduling
  source: {authors: Walke and Rosenbohm, title: Waiting-Time Distributions for Deadline-Oriented Serving, year: 1979}
  corrections:
    - {what: Coefficient of variation of all service times, printed: "0.81", correct: "0.822"}
    - what: Share of misses under fixed priorities and under relative urgency
      printed: 0.025 and about 0.075, which fit a load of 0.85
      correct: 0.0071 and 0.0125 at the stated load of 0.75
