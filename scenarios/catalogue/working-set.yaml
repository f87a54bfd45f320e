# The working set is the pages among a program's last so many references. They
# follow a Markov chain or, with `lindley replay TRACE --scenario working-set`, a trace.
version: 1
name: working-set
model: working_set
params:
  window: 4         # references; try 1024 on a trace
  page: 4096        # bytes
  source: markov    # or independent, by the weights; or zipf
  stay: 0           # an added chance to repeat the last page, as in Easton's model
tables:
  transitions: [[0.6, 0.3, 0.1], [0.1, 0.7, 0.2], [0.4, 0.1, 0.5]]
  weights: [0.4, 0.3, 0.2, 0.1]
run: {replications: 10, jobs: 100000}
expect:
  - {values: {working_set_mean: 1.966500, working_set_variance: 0.461220, miss_ratio: 0.210432}}
  - {metric: working_set_pmf, at: 1, value: 0.247921}
  - {metric: working_set_pmf, at: 2, value: 0.537658}
  - {metric: working_set_pmf, at: 3, value: 0.214421}
  - {params: &two {window: 2}, values: {working_set_mean: 1.381579, working_set_variance: 0.235976, miss_ratio: 0.322368}}
  - {params: *two, metric: working_set_pmf, at: 1, value: 0.618421}
  - {params: *two, metric: working_set_pmf, at: 2, value: 0.381579}
  - {params: &eight {window: 8}, values: {working_set_mean: 2.582796, working_set_variance: 0.335350, miss_ratio: 0.083689}}
  - {params: *eight, metric: working_set_pmf, at: 1, value: 0.046103}
  - {params: *eight, metric: working_set_pmf, at: 2, value: 0.324999}
  - {params: *eight, metric: working_set_pmf, at: 3, value: 0.628899}
  - {params: {source: independent, window: 5}, values: {working_set_mean: 2.836, miss_ratio: 0.20611}}
  - {params: {source: independent, window: 5, stay: 0.75}, values: {working_set_mean: 1.62895, miss_ratio: 0.130714}}
about:
  question: How many pages does a program need at a time, and how often does it miss?
  subject: Memory
  source: {authors: Hofri and Tzelnic, title: On the Working Set Size for the Markov Chain Model of Program Behaviour, year: 1979}
  corrections:
    - {what: Reversed chain in equation 2.2, printed: without the transpose, correct: π(j) P(j to i) / π(i)}
