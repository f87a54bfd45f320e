# A total capacity is split evenly over servers that share one queue. More servers
# shorten the wait, but one fast server gives the shortest response.
version: 1
name: split-capacity
params:
  rate: 0.8         # jobs a second
  work: 1           # operations a job, on average
  capacity: 1       # operations a second, of all servers together
  servers: 2
  shape: exp        # of the work; or constant
stations:
  resource: {servers: servers, speed: capacity / servers, service: {dist: shape, mean: work}}
classes:
  jobs:
    arrivals: {rate: rate}
    steps:
      - use: resource
run: {replications: 10, jobs: 100000}
expect:
  - values: {wait_mean: 3.55556, response_mean: 5.55556}
  - {method: kingman, metric: response_mean, value: 11.125}
  - {params: {servers: 1}, values: {wait_mean: 4.00000, response_mean: 5.00000}}
  - {params: {servers: 1}, method: kingman, metric: response_mean, value: 6.125}
  - {params: {servers: 1, shape: constant}, metric: response_mean, value: 3.00000}
  - {params: {servers: 1, shape: constant}, method: kingman, metric: response_mean, value: 4.125}
  - {params: {servers: 10}, values: {wait_mean: 2.04590, response_mean: 12.0459}}
  - {params: {servers: 10}, method: kingman, metric: response_mean, value: 51.125}
  - {params: {rate: 0.4}, kind: exact, values: {wait_mean: 0.380952, response_mean: 2.38095}}
  # Twice the load on twice the capacity halves the response.
  - {params: {rate: 1.6, capacity: 2}, kind: exact, values: {wait_mean: 1.77778, response_mean: 2.77778}}
  - {params: {rate: 1.6, capacity: 2, servers: 1}, kind: exact, values: {wait_mean: 2.00000, response_mean: 2.50000}}
  # One of two separate queues.
  - {params: {rate: 0.4, capacity: 0.5, servers: 1}, kind: exact, metric: response_mean, value: 10.0000}
about:
  question: Is one fast server better than several slow ones, and what does scale buy?
  subject: Single queues
  source:
    authors: Kleinrock
    title: Resource Allocation in Computer Systems and Computer-Communication Networks
    year: 1974
