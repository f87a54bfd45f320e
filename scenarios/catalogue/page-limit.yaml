# Each command gets a fixed number of page frames, and faults its pages in one by one.
# A fault at the limit ejects it, and it starts again with none. A lower limit lets
# more commands in, but ejects them sooner. The users and their thinking are assumed.
version: 1
name: page-limit
params:
  work: 500ms       # CPU time of a command
  users: 20
  think: 10s
  frames: 128
  limit: 64
  paging: 20ms
  b: 15ms           # with m pages, the CPU time between faults is 2b / (1 + (d/m)²)
  d: 30
stations:
  cpu: {discipline: ps}
  drum: {service: {dist: exp, mean: paging}}
pools:
  memory: {size: frames}
classes:
  command:
    terminals: {count: users, think: {dist: exp, mean: think}}
    fields: {finished: 0}
    steps:
      - while: not job.finished
        steps:
          - set: {job.pages: 0}
          - hold: memory
            units: limit
            steps:
              - while: job.pages < limit and not job.finished
                steps:
                  - use: drum
                  - set:
                      job.pages: job.pages + 1
                      job.burst: 1 / ((1 + (d / job.pages) ** 2) / (2 * b) + 1 / work)
                  - {use: cpu, service: {dist: exp, mean: job.burst}}
                  - choose:
                      - {p: job.burst / work, steps: [{set: {job.finished: 1}}]}
                      - {p: 1 - job.burst / work}
run: {replications: 10, jobs: 2500}
expect:
  - {metric: response_mean, value: 12.81 ± 0.08}
  - {method: page-limit, metric: response_mean, value: 12.750}
  - {params: {limit: 128}, method: page-limit, metric: response_mean, value: 17.502}
  - {params: {limit: 42}, method: page-limit, metric: response_mean, value: 15.312}
  - {params: {paging: 5ms, limit: 128}, method: page-limit, metric: response_mean, value: 4.802}
  - {params: {paging: 5ms, limit: 64}, method: page-limit, metric: response_mean, value: 2.823}
  - {params: {paging: 5ms, limit: 42}, method: page-limit, metric: response_mean, value: 2.645}
  - {params: {paging: 5ms, limit: 42}, metric: response_mean, value: 2.64 ± 0.04}
about:
  question: How many page frames should each command get?
  subject: Memory
  source: {authors: Brandwajn and Hernandez, title: A Study of a Mechanism for Controlling Multiprogrammed Memory in an Interactive System, year: 1979}
