# Each job joins the shorter of two queues. With the rule shortest_queue a tie goes
# either way, and with in_order to the first.
version: 1
name: shorter-queue
params:
  rate: 2
  first: 2    # jobs a second
  second: 1
  rule: shortest_queue
stations:
  first:  {speed: first, service: {dist: exp, mean: 1}}
  second: {speed: second, service: {dist: exp, mean: 1}}
classes:
  job:
    arrivals: {rate: rate}
    steps: [{use: [first, second], pick: rule}]
run: {replications: 10, jobs: 60000}
expect:
  - {resource: first, metric: jobs_mean, value: 1.19571}
  - {resource: second, metric: jobs_mean, value: 1.57941}
  - {metric: jobs_pmf, at: 0, value: 0.15059}
  - {params: {rule: in_order}, resource: first, metric: jobs_mean, value: 1.31259}
  - {params: {rule: in_order}, resource: second, metric: jobs_mean, value: 1.25624}
  - {params: {rule: in_order}, metric: jobs_pmf, at: 0, value: 0.18733}
about:
  question: How do jobs spread over two unequal servers when each joins the shorter queue?
  subject: Parallel work
  source:
    authors: Fayolle and Iasnogorodski
    title: Solutions of Functional Equations Arising in the Analysis of Two Server Queueing Models
    year: 1979
