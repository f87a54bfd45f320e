# Each end of a full-duplex link sends its window of packets and stops. When both
# have stopped they exchange acknowledgements, and start again.
version: 1
name: two-window-link
params:
  window1: 3
  window2: 2
  rate1: 2    # packets in unit time, while sending
  rate2: 1
  acknowledge: 0.25
stations:
  node1: {service: {dist: exp, rate: rate1}}
  node2: {service: {dist: exp, rate: rate2}}
classes:
  cycle:
    terminals: {count: 1}
    steps:
      - fork:
          - [{repeat: window1, steps: [{use: node1}]}]
          - [{repeat: window2, steps: [{use: node2}]}]
      - delay: acknowledge
run: {replications: 10, jobs: 20000}
expect:
  - {metric: response_mean, value: 2.638889}
  - {resource: node1, metric: throughput, value: 1.136842}
  - {resource: node2, metric: throughput, value: 0.757895}
  - {params: {window1: 1, window2: 1, rate1: 1, acknowledge: 0}, resource: node1, metric: throughput, value: 2/3}
  - {params: {window1: 2, window2: 2, rate1: 1, acknowledge: 0}, resource: node1, metric: throughput, value: 0.727273, kind: exact}
  - {params: {window1: 3, window2: 3, rate1: 1, acknowledge: 0}, resource: node1, metric: throughput, value: 0.761905, kind: exact}
  - {params: {window1: 4, window2: 4, rate1: 1, acknowledge: 0}, resource: node1, metric: throughput, value: 0.785276}
  - {params: &large {window1: 16, window2: 16, rate1: 1, acknowledge: 0.1}, resource: node1, metric: throughput, value: 0.872448, kind: exact}
  - {params: *large, resource: node1, metric: throughput, value: 0.993789, kind: upper_bound}
about:
  question: What does it cost a link that both ends must stop before either is acknowledged?
  subject: Links and protocols
  source: {authors: Boguslavskii and Gelenbe, title: A Communication Protocol and a Problem of Coupled Queues, year: 1979}
  corrections:
    - {what: Throughput with windows of 2, printed: 0.728, correct: 0.727273}
    - {what: Throughput with windows of 3, printed: 0.763, correct: 0.761905}
    - {what: Term of the HDLC formula in equation 17, printed: 1/(2W), correct: 1/2^W}
