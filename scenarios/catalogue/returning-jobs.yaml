# A served job may go back to the tail of the queue. New and returning jobs together
# see the queue as it is over time, although they are no Poisson stream.
version: 1
name: returning-jobs
params:
  rate: 0.3
  service: 1
  phases: 2         # of a service; 1 makes it exponential
  again: 0.4        # the chance of going back
stations:
  server: {service: {dist: erlang, k: phases, mean: service}}
classes:
  job:
    arrivals: {rate: rate}
    steps:
      - walk: {start: server, routes: {server: {server: again, done: 1 - again}}}
run: {replications: 10, jobs: 50000}
expect:
  - {metric: jobs_mean, value: 0.925000}
  - {resource: server, at: 0, values: {jobs_pmf: 0.500000, jobs_seen_pmf: 0.500000}}
  - {resource: server, at: 1, values: {jobs_pmf: 0.268750, jobs_seen_pmf: 0.268750}}
  - {resource: server, at: 2, values: {jobs_pmf: 0.125703, jobs_seen_pmf: 0.125703}}
  - {resource: server, at: 3, values: {jobs_pmf: 0.057487, jobs_seen_pmf: 0.057487}}
  - {params: &plain {phases: 1}, resource: server, at: 1, values: {jobs_pmf: 0.250000, jobs_seen_pmf: 0.250000}}
  - {params: *plain, resource: server, at: 2, values: {jobs_pmf: 0.125000, jobs_seen_pmf: 0.125000}}
about:
  question: Do jobs that come back to a queue see it as an outside observer does?
  subject: Open networks
  source:
    authors: Sevcik and Mitrani
    title: The Distribution of Queueing Network States at Input and Output Instants
    year: 1979
