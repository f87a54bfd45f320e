# Messages of two sizes take all their units of a store at once, or are lost.
# Only the mean of the time that they stay matters, whatever its distribution.
version: 1
name: message-store
params:
  units: 40
  small: 1          # units of a small message
  large: 4
  small_rate: 12
  large_rate: 4
  stay: 1
  stay_scv: 4       # its squared coefficient of variation
pools:
  store: {size: units, admission: loss}
classes:
  short:
    arrivals: {rate: small_rate}
    steps: [{hold: store, units: small, steps: &stay [{delay: {dist: gamma, mean: stay, scv: stay_scv}}]}]
  long:
    arrivals: {rate: large_rate}
    steps: [{hold: store, units: large, steps: *stay}]
run: {replications: 10, jobs: 120000}
expect:
  - {class: short, metric: loss_ratio, value: 0.017647}
  - {class: long, metric: loss_ratio, value: 0.086767}
  - {values: {loss_ratio: 0.034927, utilization: 0.659999}}
  - {method: multirate-mean, metric: loss_ratio, value: 0.023693}
  - {method: multirate-variance, metric: loss_ratio, value: 0.048181}
  - {params: &tiny {units: 4, large: 2, small_rate: 1, large_rate: 1}, class: short, metric: loss_ratio, value: 25/137}
  - {params: *tiny, class: long, metric: loss_ratio, value: 53/137}
  - {params: *tiny, metric: utilization, value: 70/137}
  # One spare unit cuts the losses of small messages tenfold, or, if they are many, raises them.
  - {params: {units: 160, large: 10, small_rate: 0.1, large_rate: 12}, kind: exact, class: short, metric: loss_ratio, value: 0.054980}
  - {params: {units: 161, large: 10, small_rate: 0.1, large_rate: 12}, kind: exact, class: short, metric: loss_ratio, value: 0.005468}
  - {params: {units: 160, large: 10, small_rate: 5, large_rate: 12}, kind: exact, class: short, metric: loss_ratio, value: 0.001989}
  - {params: {units: 161, large: 10, small_rate: 5, large_rate: 12}, kind: exact, class: short, metric: loss_ratio, value: 0.002867}
about:
  question: How large must a store be for few messages of each size to be lost?
  subject: Memory
  source: {authors: Arthurs and Kaufman, title: Sizing a Message Store Subject to Blocking Criteria, year: 1979}
  corrections:
    - {what: Offered load under equation 4, printed: rate times service rate, correct: rate over service rate}
