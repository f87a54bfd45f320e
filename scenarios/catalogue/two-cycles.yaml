# Two classes cycle through two shared processors and a delay. An arrival finds the
# others as they would be, over time, if its own class had one job fewer.
version: 1
name: two-cycles
params:
  a_jobs: 2
  b_jobs: 2
  a_first: 1
  a_second: 2
  a_delay: 4
  b_first: 3
  b_second: 1
  b_delay: 2
stations:
  first:  {discipline: ps}
  second: {discipline: ps}
classes:
  a:
    terminals: {count: a_jobs, think: {dist: exp, mean: a_delay}}
    steps: [{use: first, service: {dist: exp, mean: a_first}}, {use: second, service: {dist: exp, mean: a_second}}]
  b:
    terminals: {count: b_jobs, think: {dist: exp, mean: b_delay}}
    steps: [{use: first, service: {dist: exp, mean: b_first}}, {use: second, service: {dist: exp, mean: b_second}}]
run: {replications: 10, jobs: 30000}
expect:
  - {class: a, metric: throughput, value: 0.205703}
  - {class: b, metric: throughput, value: 0.207739}
  - {resource: first, metric: jobs_pmf, at: 0, value: 0.171079}
  - {resource: first, metric: jobs_pmf, at: 2, value: 0.310591}
  - {resource: first, metric: jobs_pmf, at: 4, value: 0.054990}
  - {kind: exact, class: a, resource: first, metric: jobs_seen_pmf, at: 0, value: 0.188119}
  - {kind: exact, class: a, resource: first, metric: jobs_seen_pmf, at: 3, value: 0.133663}
  - {kind: exact, class: b, resource: first, metric: jobs_seen_pmf, at: 0, value: 0.372549}
  - {kind: exact, class: b, resource: first, metric: jobs_seen_pmf, at: 3, value: 0.044118}
  - {params: &fewer {a_jobs: 1}, resource: first, metric: jobs_pmf, at: 0, value: 0.188119}
  - {params: *fewer, resource: first, metric: jobs_pmf, at: 3, value: 0.133663}
about:
  question: What does a job find when it arrives at a queue of a closed network?
  subject: Closed systems
  source:
    authors: Sevcik and Mitrani
    title: The Distribution of Queueing Network States at Input and Output Instants
    year: 1979
  corrections:
    - what: What arrivals see at a queue with 2 terminals, thinking as long as they are served
      printed: 1/3 and 2/3, by a formula that needs a constant arrival rate
      correct: 1/2 and 1/2
