# Each user has a category, which limits the page frames of the user's commands. A
# fault at the limit ejects the command and raises the category; a command that ends
# with few pages lowers it. Compare page-limit, with one limit for all.
version: 1
name: memory-categories
time_unit: ms
params:
  work: 464             # CPU time of a command
  users: 5
  think: 10.4s
  frames: 184
  fault_rate: 0.040     # in CPU time
  reclaimed: 0.76       # the share of faults that need no transfer
  paging: 37
  burst: 1 / (fault_rate + 1 / work)
stations:
  cpu: {discipline: ps, service: {dist: exp, mean: burst}}
  drum: {service: {dist: exp, mean: paging}}
pools:
  memory: {size: frames}
classes:
  command:
    terminals: {count: users, think: {dist: exp, mean: think}, keep: category}
    fields: {category: 1, finished: 0}
    steps:
      - while: not job.finished
        steps:
          - set:
              job.pages: 0
              job.limit: {of: job.category, table: &limits {0: 0, 1: 4, 2: 8, 3: 16, 4: 24, 5: 32, 6: 48, 7: 64, 8: 80, 9: 112, 10: 148}}
          - hold: memory
            units: job.limit
            steps:
              - while: job.pages < job.limit and not job.finished
                steps:
                  - choose: [{p: reclaimed}, {p: 1 - reclaimed, steps: [{use: drum}]}]
                  - set: {job.pages: job.pages + 1}
                  - use: cpu
                  - choose: [{p: burst / work, steps: [{set: {job.finished: 1}}]}, {p: 1 - burst / work}]
          - if: not job.finished
            steps: [{set: {job.category: "min(job.category + 1, 10)"}}]
      - set:
          job.lower: {of: job.category - 1, table: *limits}
          job.category: job.category - (job.pages < job.lower)
run: {replications: 10, jobs: 6000}
expect:
  - {metric: response_mean, value: 737 ± 2}
  - {params: {work: 458, fault_rate: 0.058, reclaimed: 0.69, paging: 38, think: 10.8s}, metric: response_mean, value: 902 ± 2}
  - {params: {users: 12, work: 490, fault_rate: 0.038, reclaimed: 0.47, paging: 41.1, think: 11.8s}, metric: response_mean, value: 1451 ± 6}
about:
  question: What response does memory control by categories of users give?
  subject: Memory
  source: {authors: Brandwajn and Hernandez, title: A Study of a Mechanism for Controlling Multiprogrammed Memory in an Interactive System, year: 1979}
  corrections:
    - {what: Unit of the fault rates, printed: ms, correct: per ms}
