# Two classes of users keep one processor busy. Each user gets a share of it in
# proportion to the weight of the class.
version: 1
name: fair-share
params:
  light_work: 1     # of a transaction
  heavy_work: 4
  light_users: 10
  heavy_users: 10
  light_weight: 2
  heavy_weight: 1
stations:
  cpu: {discipline: ps}
classes:
  light:
    weight: light_weight
    terminals: {count: light_users}
    steps: [{use: cpu, service: {dist: exp, mean: light_work}}]
  heavy:
    weight: heavy_weight
    terminals: {count: heavy_users}
    steps: [{use: cpu, service: {dist: exp, mean: heavy_work}}]
run: {replications: 10, jobs: 40000}
expect:
  - {class: light, metric: response_mean, value: 15.0000}
  - {class: heavy, metric: response_mean, value: 120.000}
  - {method: bard-limit, class: light, metric: response_mean, value: 15.0000}
  - {method: bard-limit, class: heavy, metric: response_mean, value: 120.000}
about:
  question: What response does each class get from a processor shared by weights?
  subject: Scheduling
  source: {authors: Bard, title: Some Extensions to Multiclass Queueing Network Analysis, year: 1979}
  corrections:
    - what: Response times under fair share
      printed: 330 and 41.25, from a formula that gives a higher priority less service
      correct: 15 and 120
