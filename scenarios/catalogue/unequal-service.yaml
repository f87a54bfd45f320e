# Two classes of users queue in order of arrival at three devices, with a different mean
# service each, which breaks product form. The routing is assumed: each visit is a fresh draw.
version: 1
name: unequal-service
params:
  users: 5          # of each class
  a1: 7             # class a's mean service at each device
  a2: 20
  a3: 2
  b1: 11
  b2: 8
  b3: 3
  a_visits1: 18     # by one transaction
  a_visits2: 5
  a_visits3: 10
  b_visits1: 8
  b_visits2: 13
  b_visits3: 15
  a_visits: a_visits1 + a_visits2 + a_visits3
  b_visits: b_visits1 + b_visits2 + b_visits3
stations: {device1: {}, device2: {}, device3: {}}
classes:
  a:
    terminals: {count: users}
    steps:
      - repeat: {dist: geometric, mean: a_visits}
        steps:
          - choose:
              - {p: a_visits1 / a_visits, steps: [{use: device1, service: {dist: exp, mean: a1}}]}
              - {p: a_visits2 / a_visits, steps: [{use: device2, service: {dist: exp, mean: a2}}]}
              - {p: a_visits3 / a_visits, steps: [{use: device3, service: {dist: exp, mean: a3}}]}
  b:
    terminals: {count: users}
    steps:
      - repeat: {dist: geometric, mean: b_visits}
        steps:
          - choose:
              - {p: b_visits1 / b_visits, steps: [{use: device1, service: {dist: exp, mean: b1}}]}
              - {p: b_visits2 / b_visits, steps: [{use: device2, service: {dist: exp, mean: b2}}]}
              - {p: b_visits3 / b_visits, steps: [{use: device3, service: {dist: exp, mean: b3}}]}
run: {replications: 10, jobs: 5000, warmup_jobs: 1000}
expect:
  - {class: a, metric: response_mean, value: 1146.14}
  - {class: b, metric: response_mean, value: 1138.18}
  - {method: bard, class: a, metric: response_mean, value: 1153.90}
  - {method: bard, class: b, metric: response_mean, value: 1208.40}
  - {params: &fifty {users: 50}, class: a, metric: response_mean, value: 12454 ± 59}
  - {params: *fifty, class: b, metric: response_mean, value: 8912 ± 38}
  - {params: *fifty, method: bard, class: a, metric: response_mean, value: 12022.5}
  - {params: *fifty, method: bard, class: b, metric: response_mean, value: 9315.96}
  - {params: &hundred {users: 100}, class: a, metric: response_mean, value: 25886 ± 98}
  - {params: *hundred, class: b, metric: response_mean, value: 17147 ± 54}
  - {params: *hundred, method: bard-limit, class: a, metric: response_mean, value: 26900.0}
  - {params: *hundred, method: bard-limit, class: b, metric: response_mean, value: 16553.85}
  - {params: &more {users: 150}, class: a, metric: response_mean, value: 39682 ± 252}
  - {params: *more, class: b, metric: response_mean, value: 25223 ± 117}
  - {params: *more, method: bard-limit, class: a, metric: response_mean, value: 40350.0}
  - {params: *more, method: bard-limit, class: b, metric: response_mean, value: 24830.77}
about:
  question: How far off is mean value analysis when classes differ in their service?
  subject: Closed systems
  source: {authors: Bard, title: Some Extensions to Multiclass Queueing Network Analysis, year: 1979}
  corrections:
    - what: Response times in the limit, for 100 users of each class
      printed: 26920 and 16599, with the bare demand at device 3 added
      correct: 26900 and 16554, or 26931 and 16623 with the paper's own rule for that device
