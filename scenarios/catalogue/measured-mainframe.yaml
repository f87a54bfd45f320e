# An IBM 370/165 under MVS, as its monitors counted it: each device has a rate, and a
# job of each class so many operations there. Only their ratio matters to the means, so
# one visit to a shared device stands for them all. The command below derives this
# model from the counts, sets it beside the measurements, and predicts a faster machine.
version: 1
name: measured-mainframe
params:
  cpu_rate: 2.07      # millions of instructions a second
  channel1_rate: 84.65
  channel2_rate: 99.22
  disk_speed: 1       # against the measured disks
  batch: 2            # jobs of each class in memory; on average 2.165, 2.017 and 0.6015 were
  interactive: 2
  student: 1
stations:
  cpu: {discipline: ps, speed: cpu_rate}
  ch1: {discipline: ps, speed: channel1_rate}
  ch2: {discipline: ps, speed: channel2_rate}
  d11: {discipline: ps, speed: 47.58 * disk_speed}
  d12: {discipline: ps, speed: 31.74 * disk_speed}
  d13: {discipline: ps, speed: 18.80 * disk_speed}
  d14: {discipline: ps, speed: 37.56 * disk_speed}
  d15: {discipline: ps, speed: 33.96 * disk_speed}
  d16: {discipline: ps, speed: 23.43 * disk_speed}
  d17: {discipline: ps, speed: 16.07 * disk_speed}
  d21: {discipline: ps, speed: 32.20 * disk_speed}
  d22: {discipline: ps, speed: 51.56 * disk_speed}
  d23: {discipline: ps, speed: 27.80 * disk_speed}
  d24: {discipline: ps, speed: 21.78 * disk_speed}
  d25: {discipline: ps, speed: 36.60 * disk_speed}
  d26: {discipline: ps, speed: 54.45 * disk_speed}
  d27: {discipline: ps, speed: 39.76 * disk_speed}
  d28: {discipline: ps, speed: 55.53 * disk_speed}
  d29: {discipline: ps, speed: 70.11 * disk_speed}
classes:
  batch:
    terminals: {count: batch}
    steps: [
      {use: cpu, service: {dist: exp, mean: 33.33}},
      {use: ch1, service: 488.7}, {use: ch2, service: 404.0}, {use: d11, service: 126.0},
      {use: d12, service: 11.6}, {use: d13, service: 3.5}, {use: d14, service: 224.9},
      {use: d15, service: 112.7}, {use: d16, service: 7.8}, {use: d17, service: 2.1},
      {use: d21, service: 11.3}, {use: d22, service: 3.7}, {use: d23, service: 1.8},
      {use: d24, service: 66.1}, {use: d25, service: 172.9}, {use: d26, service: 17.0},
      {use: d27, service: 28.8}, {use: d29, service: 102.4}]
  interactive:
    terminals: {count: interactive}
    steps: [
      {use: cpu, service: {dist: exp, mean: 1.02}},
      {use: ch1, service: 16.4}, {use: ch2, service: 48.1}, {use: d11, service: 0.12},
      {use: d12, service: 1.48}, {use: d13, service: 0.44}, {use: d15, service: 10.7},
      {use: d16, service: 3.4}, {use: d17, service: 0.27}, {use: d21, service: 1.4},
      {use: d22, service: 0.47}, {use: d23, service: 0.34}, {use: d24, service: 4.9},
      {use: d26, service: 2.2}, {use: d27, service: 3.7}, {use: d28, service: 31.7},
      {use: d29, service: 3.4}]
  student:
    terminals: {count: student}
    steps: [
      {use: cpu, service: {dist: exp, mean: 2.41}},
      {use: ch1, service: 16.3}, {use: ch2, service: 13.0}, {use: d11, service: 9.91},
      {use: d12, service: 0.95}, {use: d13, service: 0.28}, {use: d15, service: 5.0},
      {use: d17, service: 0.17}, {use: d21, service: 0.93}, {use: d22, service: 0.3},
      {use: d23, service: 0.06}, {use: d24, service: 1.3}, {use: d26, service: 1.4},
      {use: d27, service: 2.4}, {use: d28, service: 2.9}, {use: d29, service: 3.7}]
run: {replications: 10, jobs: 8000}
expect:
  - {class: batch, metric: throughput, value: 0.023914}
  - {class: interactive, metric: throughput, value: 0.475360}
  - {class: student, metric: throughput, value: 0.246740}
  - {resource: cpu, metric: utilization, value: 0.9066}
about:
  question: How do a machine's counters become a model that predicts?
  subject: Measurement and fitting
  source:
    authors: Kienzle and Sevcik
    title: A Systematical Approach to the Performance Modelling of Computer Systems
    year: 1979
  command: lindley scenarios measured-mainframe.csv --out counts.csv && lindley calibrate counts.csv --out model.yaml && lindley solve model.yaml --set speed=1.5
  corrections:
    - {what: Operations of a batch job on disk 29, printed: "281.1", correct: "102.4"}
    - {what: "Rates of disks 13, 17 and 24", printed: "18.80, 16.07 and 21.78, which are kept here", correct: "19.75, 22.54 and 22.27"}
    - {what: "Interactive response with 2.4, 2.5 and 2.6 jobs let in", printed: "28.64, 28.14 and 27.67 s", correct: "29.33, 28.09 and 26.92 s"}
    - {what: Measured interactive response, printed: 30.45 s, correct: 29.98 s}
    - {what: "Five entries of table 2", printed: "146.51, 222.52, 1.186, 3735 and 92", correct: "147.52, 226.52, 2.06, 3295 and 2.4"}
