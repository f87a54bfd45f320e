# Jobs go back and forth between two stations, so neither sees Poisson arrivals.
# The paper's figure is lost; the routing is inferred from its simulation.
version: 1
name: feedback-network
params:
  rate: 0.5
  first: 0.9        # mean service
  second: 0.84
  first_scv: 0.5
  second_scv: 0
  p_on: 0.5         # from the first station to the second; otherwise the job leaves
  p_again: 0.5      # from the second to itself; otherwise back to the first
stations:
  first:  {service: {dist: gamma, mean: first, scv: first_scv}}
  second: {service: {dist: gamma, mean: second, scv: second_scv}}
classes:
  job:
    arrivals: {rate: rate}
    steps:
      - walk:
          start: first
          routes:
            first: {second: p_on, done: 1 - p_on}
            second: {second: p_again, first: 1 - p_again}
run: {replications: 10, jobs: 60000}
expect:
  - {resource: first, metric: utilization, value: 0.900000}
  - {resource: first, metric: jobs_mean, value: 7.09 ± 0.07}
  - {resource: second, metric: jobs_mean, value: 4.04 ± 0.03}
  - {method: pujolle-soula, resource: first, metric: jobs_mean, value: 7.6129}
  - {method: pujolle-soula, resource: second, metric: jobs_mean, value: 3.8276}
  - {params: &busy {first: 0.95, second: 0.89}, resource: first, metric: jobs_mean, value: 15.39 ± 0.35}
  - {params: *busy, resource: second, metric: jobs_mean, value: 5.96 ± 0.07}
  - {params: *busy, method: pujolle-soula, resource: first, metric: jobs_mean, value: 15.8216}
  - {params: *busy, method: pujolle-soula, resource: second, metric: jobs_mean, value: 5.7136}
  - {params: &plain {first_scv: 1, second_scv: 1}, kind: exact, resource: first, metric: jobs_mean, value: 9.0000}
  - {params: *plain, method: pujolle-soula, resource: second, metric: jobs_mean, value: 5.2500}
  - {params: &both {first: 0.95, second: 0.89, first_scv: 1, second_scv: 1}, kind: exact, resource: first, metric: jobs_mean, value: 19.0000}
  - {params: *both, method: pujolle-soula, resource: second, metric: jobs_mean, value: 8.0909}
about:
  question: How long are the queues of an open network with feedback and regular service?
  subject: Open networks
  source:
    authors: Pujolle and Soula
    title: A Study of Flows in Queueing Networks and an Approximate Method for Solution
    year: 1979
  corrections:
    - {what: Mean numbers by the method, printed: 7.53 and 4.04, correct: "7.61 and 3.83, for the routing inferred here"}
