# Failures come in bursts, and each destroys the work since the last checkpoint.
# So checkpoints are taken often just after a failure, and less often later.
version: 1
name: adaptive-checkpoints
model: checkpoints
params:
  bad_rate: 1          # of failures in a bad spell
  calm_rate: 0.1
  calming: 0.1         # the chance that a bad gap is followed by a calm one
  short: 1.1           # the interval just after a failure
  long: 2.5
  caution: 4           # for how long the intervals stay short
  rule: adaptive       # fixed: always short; informed: short in bad spells, long in calm ones
  checkpoint_cost: 1
  reload_cost: 1
run: {replications: 10, jobs: 100000}
expect:
  - {metric: cost, value: 1.8412}
  - {params: {caution: 3, short: 1}, kind: exact, metric: cost, value: 1.8474}
  - {params: {caution: 5}, kind: exact, metric: cost, value: 1.8490}
  - {params: {checkpoint_cost: 0.2}, metric: cost, value: 1.295790}
  - {params: {rule: informed, short: 1, long: 3}, metric: cost, value: 1.7564}
  - {params: {rule: fixed, short: 1.378}, metric: cost, value: 1.9445}
  - {params: {rule: fixed, short: 1.3}, kind: exact, metric: cost, value: 1.9471}
about:
  question: How often should a system save its work when failures come in bursts?
  subject: Reliability
  source:
    authors: Benczúr and Krámli
    title: An Example for an Adaptive Control Method Providing Data Base Integrity
    year: 1979
  corrections:
    - {what: Cost at the best fixed interval, printed: 1.947, correct: 1.9445}
    - {what: "Cost when the spell is known, at intervals 1 and 3", printed: 1.392, correct: 1.7564}
    - {what: Factor in equation 3, printed: K1 - K2, correct: K2 - K1}
