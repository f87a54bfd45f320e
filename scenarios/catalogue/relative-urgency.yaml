# Four types of request share a server and its load equally. Each tolerates a wait,
# its urgency, and the one with the least of that left is served next.
version: 1
name: relative-urgency
params:
  discipline: urgency   # or urgency_preemptive, priority, fcfs
  load: 0.6
  mean1: 1
  mean2: 3
  mean3: 5
  mean4: 7
  urgency1: 5
  urgency2: 15
  urgency3: 25
  urgency4: 35
stations:
  server: {discipline: discipline}
classes:
  type1:
    arrivals: {rate: load / 4 / mean1}
    urgency: urgency1
    priority: 1
    steps: [{use: server, service: {dist: exp, mean: mean1}}]
  type2:
    arrivals: {rate: load / 4 / mean2}
    urgency: urgency2
    priority: 2
    steps: [{use: server, service: {dist: exp, mean: mean2}}]
  type3:
    arrivals: {rate: load / 4 / mean3}
    urgency: urgency3
    priority: 3
    steps: [{use: server, service: {dist: exp, mean: mean3}}]
  type4:
    arrivals: {rate: load / 4 / mean4}
    urgency: urgency4
    priority: 4
    steps: [{use: server, service: {dist: exp, mean: mean4}}]
run: {replications: 10, jobs: 80000}
expect:
  - {class: type1, values: {wait_mean: 3.551 ± 0.011, miss_ratio: 0.2288 ± 0.0006}}
  - {class: type2, values: {wait_mean: 4.996 ± 0.018, miss_ratio: 0.1031 ± 0.0006}}
  - {class: type3, values: {wait_mean: 6.787 ± 0.027, miss_ratio: 0.0749 ± 0.0006}}
  - {class: type4, values: {wait_mean: 8.646 ± 0.037, miss_ratio: 0.0629 ± 0.0006}}
  - {metric: miss_ratio, value: 0.1713 ± 0.0005}
  - {method: relative-urgency, metric: miss_ratio, value: 0.09014}
  - {params: &preempt {discipline: urgency_preemptive}, class: type1, values: {wait_mean: 2.289 ± 0.011, miss_ratio: 0.0685 ± 0.0007}}
  - {params: *preempt, class: type2, values: {wait_mean: 4.194 ± 0.016, miss_ratio: 0.0576 ± 0.0007}}
  - {params: *preempt, class: type3, values: {wait_mean: 6.971 ± 0.025, miss_ratio: 0.0650 ± 0.0007}}
  - {params: *preempt, class: type4, values: {wait_mean: 10.578 ± 0.041, miss_ratio: 0.0738 ± 0.0007}}
  - {params: *preempt, metric: miss_ratio, value: 0.0664 ± 0.0004}
  - {params: &static {discipline: priority}, class: type1, metric: wait_mean, value: 2.8235}
  - {params: *static, class: type2, metric: wait_mean, value: 4.0336}
  - {params: *static, class: type3, metric: wait_mean, value: 6.2338}
  - {params: *static, class: type4, metric: wait_mean, value: 10.9091}
  - {params: *static, metric: miss_ratio, value: 0.1456 ± 0.0003}
  - {params: {discipline: priority_preemptive}, metric: miss_ratio, value: 0.0213 ± 0.0001}
  - {params: {discipline: fcfs}, kind: exact, metric: wait_mean, value: 6.0000}
about:
  question: Does serving by deadline miss fewer deadlines than fixed priorities do?
  subject: Scheduling
  source: {authors: Walke and Rosenbohm, title: Waiting-Time Distributions for Deadline-Oriented Serving, year: 1979}
  corrections:
    - {what: Coefficient of variation of all service times, printed: "1.52", correct: "1.534"}
    - {what: Mean urgency, printed: a sum divided by the arrival rate, correct: the sum divided by the load}
