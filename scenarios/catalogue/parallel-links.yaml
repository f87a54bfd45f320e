# Messages of several packets cross one of two links. Datagrams are dealt to the
# links in turn; on a virtual circuit the whole message takes one, picked by a coin.
version: 1
name: parallel-links
params:
  packets: 4
  rate: 0.25     # of messages
  transmit: 1    # one packet
  circuit: 0     # 1 for virtual circuits
stations:
  link: {count: 2, service: transmit}
classes:
  message:
    arrivals: {rate: rate}
    steps:
      - if: circuit
        steps:
          - choose:
              - {p: 0.5, steps: [{fork: [[{use: link1}]], copies: packets}]}
              - {p: 0.5, steps: [{fork: [[{use: link2}]], copies: packets}]}
        else:
          - {fork: [[{use: link, pick: in_turn}]], copies: packets}
run: {replications: 10, jobs: 20000}
expect:    # each link is an M/D/1 queue of messages at a load of 0.5
  - {metric: response_mean, value: 3.0000}
  - {params: {circuit: 1}, metric: response_mean, value: 6.0000}
about:
  question: How much longer does a message take if all its packets must use the same link?
  subject: Links and protocols
  source: {authors: Butrimenko and Sichra, title: Virtual Circuits versus Datagram - Usage of Communication Resources, year: 1979}
