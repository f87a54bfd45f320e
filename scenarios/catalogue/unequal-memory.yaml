# Small and large transactions wait in order of arrival for memory, and share one
# processor while they hold it.
version: 1
name: unequal-memory
params:
  large_work: 3
  small_work: 1
  small_users: 20
  large_users: 10
  small_size: 1
  large_size: 2
  memory: 8
stations:
  cpu: {discipline: ps}
pools:
  memory: {size: memory}
classes:
  small:
    terminals: {count: small_users}
    steps: [{hold: memory, units: small_size, steps: [{use: cpu, service: {dist: exp, mean: small_work}}]}]
  large:
    terminals: {count: large_users}
    steps: [{hold: memory, units: large_size, steps: [{use: cpu, service: {dist: exp, mean: large_work}}]}]
run: {replications: 10, jobs: 30000}
expect:
  - {resource: cpu, metric: utilization, value: 1.000000}
  - {method: bard-limit, class: small, metric: response_mean, value: 44.3303}
  - {method: bard-limit, class: large, metric: response_mean, value: 54.6606}
about:
  question: How do small and large jobs fare when they queue for the same memory?
  subject: Memory
  source: {authors: Bard, title: Some Extensions to Multiclass Queueing Network Analysis, year: 1979}
