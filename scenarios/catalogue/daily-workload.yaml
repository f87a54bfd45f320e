# Jobs come at a rate whose logarithm is a polynomial in the time of day. The two demands
# of a job are drawn together, from a mixture of three normal distributions; one that
# comes out negative counts as 0. The paper has no queue, so the machine is assumed.
version: 1
name: daily-workload
params:
  crowd: 100        # multiplies the rate; at 1 a day has 12 jobs
  day: 10h
  a0: -1.546239     # the polynomial, in hours
  a1: 0.371240
  a2: -0.011312
  cpu1: 10s         # the mean demands of each kind of job
  disk1: 10s
  cpu2: 10s
  disk2: 13s
  cpu3: 14s
  disk3: 13s
  servers: 1        # of each kind
stations:
  cpu:  {servers: servers}
  disk: {servers: servers}
classes:
  job:
    arrivals:
      rate: crowd / 1h * exp(a0 + a1 * (time % day) / 1h + a2 * ((time % day) / 1h) ** 2)
    fields:
      kind: {dist: empirical, values: [1, 2, 3]}
      # Two standard normals, by the method of Box and Muller.
      square: {dist: exp, mean: 2}
      angle: {dist: uniform, min: 0, max: 2 * pi}
      u: sqrt(job.square) * cos(job.angle)
      v: sqrt(job.square) * sin(job.angle)
      # The demands of the first kind rise together, and those of the third oppose each other.
      cpu: "job.kind == 1 ? cpu1 + 2 * job.u : job.kind == 2 ? cpu2 + 0.5 * job.u : cpu3 + 2 * job.u"
      disk: "0.5 * job.v + (job.kind == 1 ? disk1 + 0.866 * job.u : job.kind == 2 ? disk2 : disk3 - 0.866 * job.u)"
    steps:
      - {use: cpu, service: "max(0, job.cpu)"}
      - {use: disk, service: "max(0, job.disk)"}
run: {replications: 10, duration: 200h}
expect:
  - {metric: throughput, value: 120.00/h}
  - {resource: cpu, metric: service_mean, value: 11.3333}
  - {resource: disk, metric: service_mean, value: 12.0000}
  # Where no job waits, the response of each kind is normal, with both variances and twice the covariance.
  - {params: {servers: inf}, values: {response_p50: 23.238, response_p90: 27.665, response_p99: 29.343}}
about:
  question: Can a log give back a load that follows the clock, and demands that go together?
  subject: Measurement and fitting
  source: {authors: Materna, title: An Approach to the Construction of Workload Models, year: 1979}
  command: lindley run daily-workload --set servers=inf --replications 1 --duration 20h --jobs-out jobs.csv && lindley calibrate jobs.csv --out model.yaml
  corrections:
    - {what: F statistic for a multiple correlation of 0.576, printed: "398.5", correct: "396.6"}
    - {what: "Critical F(5, 3994) at 0.5%", printed: "1.15", correct: "3.36"}
    - {what: Sum of squared differences for a single normal, printed: "406789", correct: "406790"}
