# W2: a central server behind a memory limit, 24 visits a job.
version: 1
params: {users: 40, think: 10, slots: 3, servers: 1, rule: fcfs}
stations:
  cpu:   {servers: servers, discipline: rule, service: {dist: exp, rate: 80 / servers}}
  disk1: {servers: servers, discipline: rule, service: {dist: exp, rate: 20 / servers}}
  disk2: {servers: servers, discipline: rule, service: {dist: exp, rate: 30 / servers}}
  disk3: {servers: servers, discipline: rule, service: {dist: exp, rate: 50 / servers}}
pools:
  memory: {size: slots}
classes:
  interactive:
    terminals: {count: users, think: {dist: exp, mean: think}}
    steps:
      - hold: memory
        steps:
          - walk:
              start: cpu
              routes:
                cpu: {done: 0.08, disk1: 0.22, disk2: 0.3, disk3: 0.4}
                disk1: {cpu: 1}
                disk2: {cpu: 1}
                disk3: {cpu: 1}
