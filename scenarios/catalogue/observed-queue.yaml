# Seven jobs that one server was seen to handle. Counting arrivals, completions and
# time at each queue length gives the queue's laws, with no assumption about chance.
version: 1
name: observed-queue
params:
  speed: 1
stations:
  server: {speed: speed}
classes:
  job:
    steps: [{use: server}]
trace: |
  arrival,service
  2,1
  5,1
  8,1.5
  8.5,0.5
  12,2
  12.5,0.5
  13,0.5
expect:
  - values: {response_mean: 1.571429, service_mean: 1.000000, wait_mean: 0.571429}
about:
  question: What do counts alone say of a queue, over time and as its arrivals see it?
  subject: Measurement and fitting
  source: {authors: Buzen and Denning, title: Measuring and Calculating Queue Length Distributions, year: 1979}
  command: lindley replay --scenario observed-queue --jobs-out jobs.csv && lindley inspect jobs.csv --from 0
  corrections:
    - {what: Response time, printed: the product of population and throughput, correct: their ratio}
