# People come at random to use a terminal, and queue when all are taken: M/M/c.
# With rooms above 1 they are split evenly over rooms that each have a queue, and
# this is one of those rooms.
version: 1
name: shared-terminals
time_unit: min
params:
  gap: 48min        # between arrivals, on average
  session: 30min
  servers: 1
  rooms: 1
stations:
  terminal: {servers: servers, service: {dist: exp, mean: session}}
classes:
  users:
    arrivals: {rate: 1 / (gap * rooms)}
    steps:
      - use: terminal
run: {replications: 10, jobs: 100000}
expect:
  - values: {wait_mean: 50.0000, wait_p90: 146.607, response_mean: 80.0000, jobs_mean: 1.66667}
  - {resource: terminal, metric: queue_mean, value: 1.04167}
  - {params: {servers: 2}, values: {wait_mean: 3.24675, wait_p90: 8.67266}}
  - {params: {rooms: 2}, kind: exact, values: {wait_mean: 13.6364, wait_p90: 49.7208}}
  - {params: {rooms: 4}, kind: exact, values: {wait_mean: 5.55556, wait_p90: 15.8680}}
  - {params: {rooms: 5}, kind: exact, values: {wait_mean: 4.28571, wait_p90: 7.65064}}
about:
  question: Is one queue for two servers better than a queue for each?
  subject: Single queues
  source: {authors: Allen, title: Queueing Models of Computer Systems, year: 1980}
  corrections:
    - what: 90th percentile of the wait
      printed: a formula that goes below 0 at light load
      correct: 0 when fewer than a tenth of the jobs wait
