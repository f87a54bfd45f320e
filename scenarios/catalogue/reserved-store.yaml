# Each kind of message has units of a store to itself, and takes from a shared
# part only what goes beyond them. A message that does not fit is lost.
version: 1
name: reserved-store
params:
  shared: 3
  own1: 2
  own2: 2
  own3: 3
  size1: 1
  size2: 2
  size3: 3
  rate1: 2
  rate2: 1
  rate3: 0.5
  stay: 1
stations:    # each holds the messages of one kind
  kind: {count: 3, servers: inf, service: {dist: exp, mean: stay}}
pools:
  store: {size: shared + own1 + own2 + own3, admission: loss}
classes:
  message:
    count: 3
    arrivals: {rate: "index == 1 ? rate1 : index == 2 ? rate2 : rate3"}
    fields:
      units: "index == 1 ? size1 : index == 2 ? size2 : size3"
      beyond: >
        max(0, size1 * (jobs("kind1") + (index == 1)) - own1) +
        max(0, size2 * (jobs("kind2") + (index == 2)) - own2) +
        max(0, size3 * (jobs("kind3") + (index == 3)) - own3)
    steps:
      - hold: store    # a message that would overfill the shared part asks for more than there is
        units: "job.beyond <= shared ? job.units : shared + own1 + own2 + own3 + 1"
        steps: [{use: "kind[index]"}]
run: {replications: 10, jobs: 50000}
expect:
  - {class: message1, metric: loss_ratio, value: 0.082734}
  - {class: message2, metric: loss_ratio, value: 0.243705}
  - {class: message3, metric: loss_ratio, value: 0.183453}
  - {resource: store, metric: utilization, value: 0.457194}
about:
  question: What do the losses become if each kind of message has part of a store reserved?
  subject: Memory
  source: {authors: Arthurs and Kaufman, title: Sizing a Message Store Subject to Blocking Criteria, year: 1979}
  corrections:
    - {what: Losses under the printed constraints on reserved units, printed: "0.058, 0.227, 0.162", correct: "0.083, 0.244, 0.183"}
