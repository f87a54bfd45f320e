# A virtual machine monitor passes from its supervisor to a user's program or to idleness,
# and back. The two regimes are the first two windows of the paper's trace; their times
# are assumed to be gamma. The command below makes the second half of a run more idle,
# and finds from its trace where that half begins.
version: 1
name: changing-regimes
time_unit: ms
params:
  program1: 4.54    # the mean stay in each mode, in the first regime
  supervisor1: 0.79
  idle1: 20.44
  to_idle1: 2374 / 15432
  program2: 5.28    # and in the second
  supervisor2: 0.73
  idle2: 7.76
  to_idle2: 381 / 19823
  supervisor_sd1: 1.00    # the standard deviation of each stay
  program_sd1: 10.53
  idle_sd1: 61.04
  supervisor_sd2: 0.84
  program_sd2: 10.21
  idle_sd2: 5.53
  change: inf       # when the second regime begins
stations: {supervisor: {}, program: {}, idle: {}}
classes:
  cycle:
    terminals: {count: 1}
    steps:
      - if: change == inf
        steps: &first
          - {use: supervisor, service: {dist: gamma, mean: supervisor1, scv: (supervisor_sd1 / supervisor1) ** 2}}
          - choose:
              - {p: 1 - to_idle1, steps: [{use: program, service: {dist: gamma, mean: program1, scv: (program_sd1 / program1) ** 2}}]}
              - {p: to_idle1, steps: [{use: idle, service: {dist: gamma, mean: idle1, scv: (idle_sd1 / idle1) ** 2}}]}
        else:
          - if: time < change
            steps: *first
            else:
              - {use: supervisor, service: {dist: gamma, mean: supervisor2, scv: (supervisor_sd2 / supervisor2) ** 2}}
              - choose:
                  - {p: 1 - to_idle2, steps: [{use: program, service: {dist: gamma, mean: program2, scv: (program_sd2 / program2) ** 2}}]}
                  - {p: to_idle2, steps: [{use: idle, service: {dist: gamma, mean: idle2, scv: (idle_sd2 / idle2) ** 2}}]}
run: {replications: 10, duration: 10min}
expect:
  # The 15432 cycles of the first window fill its two minutes, and so do the 19823 of the second.
  - {metric: throughput, value: 15432 / 120s, tolerance: 0.0004}
  - {resource: supervisor, metric: utilization, value: 0.1016}
  - {resource: program, metric: utilization, value: 0.4940}
  - {resource: idle, metric: utilization, value: 0.4044}
  - {params: {change: 0}, metric: throughput, value: 19823 / 120s, tolerance: 0.001}
about:
  question: Is a trace one steady process, or several that follow one another?
  subject: Measurement and fitting
  source: {authors: Lin, title: Regime Process Analysis of a Virtual Machine Operating System, year: 1979}
  command: lindley run changing-regimes --set change=2min --set to_idle2=0.5 --duration 4min --replications 1 --jobs-out cycles.csv && lindley inspect cycles.csv --time-unit ms
  corrections:
    - {what: Test for a change of regime, printed: a statistic whose covariance is always singular, correct: the chi-square test of homogeneity for Markov chains}
    - {what: Length of the third window, printed: 120 s, correct: "251.6 s, if its counts and means are right"}
