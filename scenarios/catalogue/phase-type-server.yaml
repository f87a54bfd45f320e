# A few sources share a server whose time has a mean of 8.7 and a coefficient of variation of 12.7.
# Those two moments do not fix its utilization; the transform at the arrival rates does.
version: 1
name: phase-type-server
params:
  think: 20
  sources: 4
  first: 2.1228   # mean of a stage that every job takes
  long: 77.68     # then this one, with probability p
  short: 2.1228   # or else this one
  p: 0.05896
stations:
  server: {}
classes:
  job:
    terminals: {count: sources, think: {dist: exp, mean: think}}
    steps:
      - if: first > 0
        steps:
          - use: server
            service: {dist: coxian, means: [first, short, long], continue: [1, p * (1 - short/long)]}
        else:
          - use: server
            service: {dist: hyperexp, probs: [p, 1 - p], means: [long, short]}
run: {replications: 10, jobs: 100000}
expect:
  - {resource: server, metric: service_mean, value: 8.700}
  - {metric: utilization, value: 0.80931}
  - {params: {first: 0, long: 748.44, short: 0.49958, p: 0.010964}, kind: exact, metric: utilization, value: 0.65986}
  - {params: {first: 0, long: 2253.84, short: 5.99809, p: 0.001202}, kind: exact, metric: utilization, value: 0.81966}
  - {params: {first: 0, long: 8.7, short: 8.7}, kind: exact, metric: utilization, value: 0.87254}
  # The CPU time of an interaction, as the paper fits it, for a source that is alone.
  - params: {sources: 1, p: 0.225, first: 3.16 * 2.33 / 53, long: 213 * 2.33 / 53, short: 2.58 * 2.33 / 53}
    values: {response_p50: 0.2742, response_p90: 7.738, response_p99: 29.31}
about:
  question: Which phase-type server stands for a measured one in a closed system?
  subject: Measurement and fitting
  source:
    authors: Lazowska and Addison
    title: Selecting Parameter Values for Servers of the Phase Type
    year: 1979
  command: lindley run phase-type-server --set sources=4000 --set think=80000 --replications 1 --jobs 40000 --jobs-out jobs.csv && lindley calibrate jobs.csv
  corrections:
    - {what: "Utilization in a cycle with one exponential device", printed: "fixed by the mean and one value of the transform", correct: "so only for 2 jobs; with 3, two such servers give 0.675 and 0.688"}
