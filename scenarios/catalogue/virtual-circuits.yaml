# Messages of several packets cross a store-and-forward network. Datagrams are routed
# one by one; on a virtual circuit every packet follows the first.
#
# The paper's network, routing rule and packet gap are not known, so these are ours:
# a ring of four nodes with even traffic, and the way round that looks quicker, judged
# by the node's own queues and the others' last reports. Only the finding carries
# over, that a circuit costs more the longer the message is. The figures do not.
version: 1
name: virtual-circuits
params:
  load: 3          # packets made in unit time; a link sends one in that time
  packets: 7
  circuit: 0       # 1 for virtual circuits
  gap: 0.5         # the mean time between the packets of a message
  report: 2        # the time between reports of the queues
  hop_limit: 8
  r1: 0            # the reported queue to the right of each node
  r2: 0
  r3: 0
  r4: 0
  l1: 0            # and to its left
  l2: 0
  l3: 0
  l4: 0
stations:
  right: {count: 4, service: 1}
  left: {count: 4, service: 1}
pools:
  dropped: {size: 1, admission: loss}    # whoever asks for 2 is lost
controllers:
  reports:
    every: report
    set:
      {r1: jobs("right1"), r2: jobs("right2"), r3: jobs("right3"), r4: jobs("right4"),
       l1: jobs("left1"), l2: jobs("left2"), l3: jobs("left3"), l4: jobs("left4")}
classes:
  near:            # for a neighbour
    arrivals: {rate: load / packets * 2/3}
    fields: {source: &node {dist: empirical, values: [1, 2, 3, 4]}, span: {dist: empirical, values: [1, 3]}}
    steps: &message
      - set: {job.made: 0, job.clock: 0, job.route: 0, job.lost: 0}
      - copies: packets
        shared: [made, clock, route, lost]
        fork:
          - - set:
                job.first: job.made == 0
                job.gap: {dist: exp, mean: gap}
                job.due: job.clock
                job.clock: job.clock + job.gap
                job.made: job.made + 1
            - delay: job.due
            # ahead counts the nodes to the right up to the destination.
            - set: {job.at: job.source, job.ahead: "job.lost ? 0 : job.span", job.hops: 0}
            - while: job.ahead > 0
              steps:
                - if: circuit && !job.first    # the route has a bit for each hop
                  steps: [{set: {job.right: floor(job.route / 2^job.hops) % 2}}]
                  else:
                    - set:
                        job.longer: >    # by how much the way to the right looks longer
                          2*job.ahead - 4 + (
                          job.at == 1 ? jobs("right1") + (job.ahead > 1)*r2 + (job.ahead > 2)*r3 - jobs("left1") - (job.ahead < 3)*l4 - (job.ahead < 2)*l3 :
                          job.at == 2 ? jobs("right2") + (job.ahead > 1)*r3 + (job.ahead > 2)*r4 - jobs("left2") - (job.ahead < 3)*l1 - (job.ahead < 2)*l4 :
                          job.at == 3 ? jobs("right3") + (job.ahead > 1)*r4 + (job.ahead > 2)*r1 - jobs("left3") - (job.ahead < 3)*l2 - (job.ahead < 2)*l1 :
                                        jobs("right4") + (job.ahead > 1)*r1 + (job.ahead > 2)*r2 - jobs("left4") - (job.ahead < 3)*l3 - (job.ahead < 2)*l2)
                        job.coin: {dist: uniform, min: 0, max: 1}
                        job.right: job.longer + job.coin < 0.5
                        job.route: job.route + circuit * job.right * 2^job.hops
                - choose:
                    - {p: job.right && job.at == 1, steps: [{use: right1}]}
                    - {p: job.right && job.at == 2, steps: [{use: right2}]}
                    - {p: job.right && job.at == 3, steps: [{use: right3}]}
                    - {p: job.right && job.at == 4, steps: [{use: right4}]}
                    - {p: job.right == 0 && job.at == 1, steps: [{use: left1}]}
                    - {p: job.right == 0 && job.at == 2, steps: [{use: left2}]}
                    - {p: job.right == 0 && job.at == 3, steps: [{use: left3}]}
                    - {p: job.right == 0 && job.at == 4, steps: [{use: left4}]}
                - set:
                    job.at: (job.at + 2 + 2*job.right) % 4 + 1
                    job.ahead: (job.ahead + 1 + 2*job.right) % 4
                    job.hops: job.hops + 1
                - if: job.ahead > 0 && job.hops >= hop_limit
                  steps:
                    - if: circuit    # the call is lost, whereas a datagram is made anew
                      steps: [{set: {job.lost: 1}}, {hold: dropped, units: 2, steps: []}]
                      else:
                        - delay: {dist: exp, mean: gap}
                        - set: {job.at: job.source, job.ahead: job.span, job.hops: 0}
  far:             # for the node opposite
    arrivals: {rate: load / packets * 1/3}
    fields: {source: *node, span: 2}
    steps: *message
run: {replications: 10, jobs: 1500}
expect:
  - {metric: throughput, value: 3/7}
  # In an empty network a circuit takes a unit of time for each packet, and for each link but one.
  - {params: &empty {circuit: 1, load: 0.0001, gap: 1e-9, report: 1e5}, class: near, metric: response_mean, value: 7.00}
  - {params: *empty, class: far, metric: response_mean, value: 8.00}
about:
  question: What does a fixed route for each message cost against routing every packet?
  subject: Links and protocols
  source: {authors: Butrimenko and Sichra, title: Virtual Circuits versus Datagram - Usage of Communication Resources, year: 1979}
  command: lindley sweep virtual-circuits --vary packets=1,4,11 --vary circuit=0,1 --jobs 500
  corrections:
    - {what: "Table 3, total for datagrams of 7 packets", printed: 77.15, correct: 78.15}
