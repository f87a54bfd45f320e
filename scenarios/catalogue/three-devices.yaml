# A few jobs circulate among three devices. The queue that an arriving job finds is
# the one that an observer would see with one job fewer, which gives mean value analysis.
version: 1
name: three-devices
params:
  jobs: 4
  service1: 2       # for each visit
  service2: 1
  service3: 1
  visits1: 1        # by each job
  visits2: 2
  visits3: 3
  servers3: 1
stations:
  device1: {service: {dist: exp, mean: service1}}
  device2: {service: {dist: exp, mean: service2}}
  device3: {service: {dist: exp, mean: service3}, servers: servers3}
classes:
  job:
    terminals: {count: jobs}
    steps:
      - {repeat: visits1, steps: [{use: device1}]}
      - {repeat: visits2, steps: [{use: device2}]}
      - {repeat: visits3, steps: [{use: device3}]}
run: {replications: 10, jobs: 15000}
expect:
  - values: {throughput: 0.276956, response_mean: 14.4427}
  - {resource: device1, values: {response_mean: 3.55725, jobs_mean: 0.985201}}
  - {resource: device2, values: {response_mean: 1.77863, jobs_mean: 0.985201}}
  - {resource: device3, values: {response_mean: 2.44275, jobs_mean: 2.02960}}
  - {resource: device3, metric: jobs_pmf, at: 0, value: 0.169133}
  - {resource: device3, metric: jobs_pmf, at: 4, value: 0.171247}
  - {resource: device3, metric: jobs_seen_pmf, at: 0, value: 0.244275}
  - {resource: device3, metric: jobs_seen_pmf, at: 3, value: 0.206107}
  - {method: schweitzer, metric: throughput, value: 0.273868}
  - {method: schweitzer, resource: device1, values: {response_mean: 3.39445, jobs_mean: 0.929632}}
  - {method: schweitzer, resource: device3, values: {response_mean: 2.60555, jobs_mean: 2.14074}}
  - {params: {jobs: 1}, kind: exact, metric: throughput, value: 0.142857}
  - {params: {jobs: 2}, kind: exact, metric: throughput, value: 0.212121}
  - {params: &three {jobs: 3}, kind: exact, metric: throughput, value: 0.251908}
  - {params: *three, kind: exact, resource: device3, metric: jobs_pmf, at: 0, value: 0.244275}
  - {params: &two {servers3: 2}, metric: throughput, value: 0.347216}
  - {params: *two, resource: device1, metric: response_mean, value: 4.00539}
  - {params: *two, resource: device3, metric: response_mean, value: 1.16981}
about:
  question: Does an arriving job find the same queue as an outside observer does?
  subject: Closed systems
  source: {authors: Buzen and Denning, title: Measuring and Calculating Queue Length Distributions, year: 1979}
  corrections:
    - {what: Total response time with 4 jobs, printed: "14.444", correct: "14.4427"}
    - {what: "Schweitzer's response and queue at device 1", printed: 3.393 and 0.929, correct: 3.394 and 0.930}
