# W2 with its users in two classes, one more pressing than the other.
version: 1
params: {rule: fcfs}
stations:
  cpu:   {discipline: rule, service: {dist: exp, rate: 80}}
  disk1: {discipline: rule, service: {dist: exp, rate: 20}}
  disk2: {discipline: rule, service: {dist: exp, rate: 30}}
  disk3: {discipline: rule, service: {dist: exp, rate: 50}}
pools:
  memory: {size: 3}
classes:
  pressing:
    terminals: {count: 20, think: {dist: exp, mean: 10}}
    priority: 0
    urgency: 10ms
    steps: &steps
      - hold: memory
        steps:
          - walk:
              start: cpu
              routes:
                cpu: {done: 0.08, disk1: 0.22, disk2: 0.3, disk3: 0.4}
                disk1: {cpu: 1}
                disk2: {cpu: 1}
                disk3: {cpu: 1}
  patient:
    terminals: {count: 20, think: {dist: exp, mean: 10}}
    priority: 1
    urgency: 50ms
    steps: *steps
