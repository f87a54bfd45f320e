# Relative urgency where the longest requests are the most urgent. Fixed priorities
# then keep the many short ones waiting, and miss more deadlines.
version: 1
name: urgent-long-requests
params:
  discipline: urgency   # or urgency_preemptive, priority, fcfs
  load: 0.75
  mean1: 7
  mean2: 5
  mean3: 3
  mean4: 1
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
  - {class: type1, values: {wait_mean: 2.541 ± 0.014, miss_ratio: 0.0213 ± 0.0004}}
  - {class: type2, values: {wait_mean: 4.338 ± 0.021, miss_ratio: 0.0205 ± 0.0004}}
  - {class: type3, values: {wait_mean: 6.958 ± 0.027, miss_ratio: 0.0197 ± 0.0004}}
  - {class: type4, values: {wait_mean: 10.153 ± 0.030, miss_ratio: 0.0190 ± 0.0004}}
  - {metric: miss_ratio, value: 0.0195 ± 0.0003}
  - {method: relative-urgency, metric: miss_ratio, value: 0.01613}
  - {params: &preempt {discipline: urgency_preemptive}, class: type1, values: {wait_mean: 2.607 ± 0.016, miss_ratio: 0.0284 ± 0.0006}}
  - {params: *preempt, class: type2, values: {wait_mean: 4.371 ± 0.025, miss_ratio: 0.0225 ± 0.0006}}
  - {params: *preempt, class: type3, values: {wait_mean: 6.964 ± 0.034, miss_ratio: 0.0188 ± 0.0006}}
  - {params: *preempt, class: type4, values: {wait_mean: 10.163 ± 0.036, miss_ratio: 0.0162 ± 0.0006}}
  - {params: *preempt, metric: miss_ratio, value: 0.0185 ± 0.0004}
  - {params: &static {discipline: priority}, class: type1, metric: wait_mean, value: 1.8462}
  - {params: *static, class: type2, metric: wait_mean, value: 2.9538}
  - {params: *static, class: type3, metric: wait_mean, value: 5.4857}
  - {params: *static, class: type4, metric: wait_mean, value: 13.7143}
  - {params: *static, metric: miss_ratio, value: 0.0536 ± 0.0003}
about:
  question: When does serving by deadline beat fixed priorities?
  subject: Scheduling
  source: {authors: Walke and Rosenbohm, title: Waiting-Time Distributions for Deadline-Oriented Serving, year: 1979}
  corrections:
    - {what: Share of misses under fixed priorities, printed: "0.5", correct: "0.0536"}
