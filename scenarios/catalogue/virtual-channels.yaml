# Four virtual channels cross a network of four links, each with a window of packets.
# A packet's delay is its time in the pool `network`, which has no limit and only measures.
version: 1
name: virtual-channels
params:
  window1: 6
  window2: 8
  window3: 4
  window4: 8
  link1: 2          # the time that a packet of each channel takes on a link
  link2: 0.5
  link3: 4
  link4: 1
  source1: 2        # and at its source
  source2: 2
  source3: 3
  source4: 5
stations:
  a: {discipline: ps}
  b: {discipline: ps}
  c: {discipline: ps}
  d: {discipline: ps}
  source1: {service: {dist: exp, mean: source1}}
  source2: {service: {dist: exp, mean: source2}}
  source3: {service: {dist: exp, mean: source3}}
  source4: {service: {dist: exp, mean: source4}}
pools:
  network: {size: inf}
classes:
  channel1:
    terminals: {count: window1}
    steps:
      - use: source1
      - hold: network
        steps: [{use: a, service: &one {dist: exp, mean: link1}}, {use: b, service: *one}, {use: c, service: *one}]
  channel2:
    terminals: {count: window2}
    steps:
      - use: source2
      - hold: network
        steps: [{use: b, service: &two {dist: exp, mean: link2}}, {use: c, service: *two}, {use: d, service: *two}]
  channel3:
    terminals: {count: window3}
    steps:
      - use: source3
      - hold: network
        steps: [{use: a, service: &three {dist: exp, mean: link3}}, {use: b, service: *three}]
  channel4:
    terminals: {count: window4}
    steps:
      - use: source4
      - hold: network
        steps: [{use: a, service: &four {dist: exp, mean: link4}}, {use: d, service: *four}]
run: {replications: 10, jobs: 40000}
expect:
  - {class: channel1, resource: network, values: {throughput: 0.187937, response_mean: 28.9770}}
  - {class: channel2, resource: network, values: {throughput: 0.490562, response_mean: 5.72654}}
  - {class: channel3, resource: network, values: {throughput: 0.0786077, response_mean: 47.1736}}
  - {class: channel4, resource: network, values: {throughput: 0.199514, response_mean: 7.66179}}
  - {resource: a, metric: jobs_mean, value: 4.89390}
  - {resource: b, metric: jobs_mean, value: 6.35956}
  - {resource: c, metric: jobs_mean, value: 1.44575}
  - {resource: d, metric: jobs_mean, value: 0.792720}
  - {method: reiser, class: channel1, resource: network, values: {throughput: 0.186074, response_mean: 29.2252}}
  - {method: reiser, class: channel2, resource: network, values: {throughput: 0.478040, response_mean: 5.61099}}
  - {method: reiser, class: channel3, resource: network, values: {throughput: 0.0765039, response_mean: 48.5255}}
  - {method: reiser, class: channel4, resource: network, values: {throughput: 0.197926, response_mean: 7.56491}}
  - {method: schweitzer, class: channel1, metric: throughput, value: 0.186918}
  - {method: schweitzer, class: channel2, metric: throughput, value: 0.471173}
  - {method: schweitzer, class: channel3, metric: throughput, value: 0.0763575}
  - {method: schweitzer, class: channel4, metric: throughput, value: 0.194753}
about:
  question: What throughput and delay does each window get from a shared packet network?
  subject: Links and protocols
  source: {authors: Reiser, title: "Mean Value Analysis of Queuing Networks, a New Look at an Old Problem", year: 1979}
  corrections:
    - {what: Exact delays, printed: "28.99, 5.72, 47.20 and 7.65", correct: "28.98, 5.73, 47.17 and 7.66"}
    - {what: "Heuristic delays of channels 1, 3 and 4", printed: "29.25, 48.50 and 7.58", correct: "29.23, 48.53 and 7.56"}
