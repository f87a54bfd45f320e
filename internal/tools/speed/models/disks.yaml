# W2 with its disks' work spread over 999 of them.
version: 1
stations:
  cpu:  {service: {dist: exp, rate: 80}}
  disk: {count: 999, service: {dist: exp, rate: 30}}
pools:
  memory: {size: 3}
classes:
  interactive:
    terminals: {count: 40, think: {dist: exp, mean: 10}}
    steps:
      - hold: memory
        steps:
          - walk: {start: cpu, routes: {cpu: {done: 0.08, io: 0.92}, io: cpu}, nodes: {io: [{use: disk}]}}
