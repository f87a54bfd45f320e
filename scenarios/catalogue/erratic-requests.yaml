# Relative urgency when two types have very variable service. The paper gives only
# the overall variance; a hyperexponential with balanced means is assumed.
version: 1
name: erratic-requests
params:
  discipline: urgency   # or urgency_preemptive, priority, fcfs
  load: 0.6
  scv: 12.4             # of types 1 and 4
  mean1: 2.45
  mean2: 1
  mean3: 3
  mean4: 2.45
  urgency1: 9
  urgency2: 14
  urgency3: 25
  urgency4: 34
stations:
  server: {discipline: discipline}
classes:
  type1:
    arrivals: {rate: load / 4 / mean1}
    urgency: urgency1
    priority: 1
    steps: [{use: server, service: {dist: hyperexp, mean: mean1, scv: scv}}]
  type2:
    arrivals: {rate: load / 4 / mean2}
    urgency: urgency2
    priority: 2
    steps: [{use: server, service: mean2}]
  type3:
    arrivals: {rate: load / 4 / mean3}
    urgency: urgency3
    priority: 3
    steps: [{use: server, service: {dist: exp, mean: mean3}}]
  type4:
    arrivals: {rate: load / 4 / mean4}
    urgency: urgency4
    priority: 4
    steps: [{use: server, service: {dist: hyperexp, mean: mean4, scv: scv}}]
run: {replications: 10, jobs: 80000}
expect:
  - {class: type1, values: {wait_mean: 11.44 ± 0.12, miss_ratio: 0.2144 ± 0.0010}}
  - {class: type2, values: {wait_mean: 12.34 ± 0.12, miss_ratio: 0.1974 ± 0.0010}}
  - {class: type3, values: {wait_mean: 14.35 ± 0.13, miss_ratio: 0.1736 ± 0.0010}}
  - {class: type4, values: {wait_mean: 16.12 ± 0.13, miss_ratio: 0.1599 ± 0.0010}}
  - {metric: miss_ratio, value: 0.1898 ± 0.0009}
  - {method: relative-urgency, metric: miss_ratio, value: 0.20073}
  - {params: &preempt {discipline: urgency_preemptive}, class: type1, values: {wait_mean: 9.80 ± 0.12, miss_ratio: 0.1698 ± 0.0015}}
  - {params: *preempt, class: type2, values: {wait_mean: 9.49 ± 0.12, miss_ratio: 0.1287 ± 0.0015}}
  - {params: *preempt, class: type3, values: {wait_mean: 12.29 ± 0.13, miss_ratio: 0.1319 ± 0.0015}}
  - {params: *preempt, class: type4, values: {wait_mean: 16.47 ± 0.14, miss_ratio: 0.1576 ± 0.0015}}
  - {params: *preempt, metric: miss_ratio, value: 0.1425 ± 0.0013}
  - {params: &static {discipline: priority}, class: type1, metric: wait_mean, value: 6.4112}
  - {params: *static, class: type2, metric: wait_mean, value: 9.1588}
  - {params: *static, class: type3, metric: wait_mean, value: 14.1545}
  - {params: *static, class: type4, metric: wait_mean, value: 24.7705}
  - {params: *static, metric: miss_ratio, value: 0.1502 ± 0.0009}
  - {params: {discipline: fcfs}, kind: exact, metric: wait_mean, value: 13.6238}
about:
  question: Does serving by deadline still help when service times vary widely?
  subject: Scheduling
  source: {authors: Walke and Rosenbohm, title: Waiting-Time Distributions for Deadline-Oriented Serving, year: 1979}
