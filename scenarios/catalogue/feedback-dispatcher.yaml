# The dispatcher of UNIVAC's EXEC 8. Kernel tasks run first and unsliced. A user task
# drops a level each time that it uses up a slice, and when it is preempted gets a
# whole new one. The rates, and the slices from the fourth level on, are assumed.
version: 1
name: feedback-dispatcher
time_unit: ms
params:
  short_work: 7
  long_work: 60
  kernel_work: 0.7
  short_rate: 28/s
  long_rate: 7/s
  kernel_rate: 35/s
  slice2: 2
  slice3: 16            # and twice as long at each level below
  residual: false       # a preempted task only finishes its slice
stations:
  cpu:
    discipline: feedback
    slices: [inf, slice2, slice3, 2 * slice3, 4 * slice3, 8 * slice3, 16 * slice3]
    residual: residual
classes:
  kernel:
    arrivals: {rate: kernel_rate}
    steps: [{use: cpu, service: {dist: exp, mean: kernel_work}}]
  short:
    arrivals: {rate: short_rate}
    priority: 1         # enters one level below the top
    steps: [{use: cpu, service: {dist: exp, mean: short_work}}]
  long:
    arrivals: {rate: long_rate}
    priority: 1
    steps: [{use: cpu, service: {dist: exp, mean: long_work}}]
run: {replications: 10, jobs: 150000}
expect:
  - {class: kernel, metric: response_mean, value: 0.71758}
  - {class: short, metric: response_mean, value: 16.49 ± 0.04}
  - {class: long, metric: response_mean, value: 168.6 ± 0.6}
  # The share of tasks that end at the second level.
  - {class: short, resource: cpu, method: slice-renewal, metric: level_pmf, at: 2, value: 0.255472}
  - {class: long, resource: cpu, method: slice-renewal, metric: level_pmf, at: 2, value: 0.033925}
  - {params: {residual: true}, class: kernel, metric: response_mean, value: 0.71758}
  - {params: {residual: true}, class: short, metric: response_mean, value: 11.85 ± 0.02}
  - {params: {residual: true}, class: long, metric: response_mean, value: 170.7 ± 0.7}
about:
  question: What does it cost short tasks to give every preempted task a new time slice?
  subject: Scheduling
  source: {authors: "Kritzinger, Krzesinski and Teunissen", title: A Queueing Model of a Timesliced Priority Driven Task Dispatching Algorithm, year: 1979}
  corrections:
    - {what: Second moment of the service in one pass through a level, printed: with a stray exponent −1, correct: without it}
