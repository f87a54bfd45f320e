# Jobs are shared between a fast and a slow processor, each with a queue of its own.
# The policy is 1 for the shorter queue, 2 for a split by free room, 3 for a fixed split.
version: 1
name: dispatching
params:
  rate: 1.5
  fast: 2       # jobs a second
  slow: 1
  policy: 1
  room: inf     # at each processor; policy 2 needs a limit
  split: 2/3    # to the fast one, under policy 3
stations:
  fast: {speed: fast, capacity: room, service: {dist: exp, mean: 1}}
  slow: {speed: slow, capacity: room, service: {dist: exp, mean: 1}}
classes:
  job:
    arrivals: {rate: rate}
    steps:
      - if: policy == 1
        steps: [{use: [fast, slow], pick: shortest_queue}]
        else:
          - choose:
              - p: 'policy == 3 ? split : (room - jobs("fast")) / max(1, 2*room - jobs("fast") - jobs("slow"))'
                steps: [{use: fast}]
              - p: 'policy == 3 ? 1 - split : 1 - (room - jobs("fast")) / max(1, 2*room - jobs("fast") - jobs("slow"))'
                steps: [{use: slow}]
run: {replications: 10, jobs: 60000}
expect:
  - {metric: jobs_mean, value: 1.5415}
  - {method: kurinckx-pujolle, metric: jobs_mean, value: 1.3777}
  - {params: {fast: 3}, kind: exact, metric: jobs_mean, value: 1.1159}
  - {params: {fast: 3}, method: kurinckx-pujolle, metric: jobs_mean, value: 1.0467}
  - {params: {fast: 10}, kind: exact, metric: jobs_mean, value: 0.6254}
  - {params: {fast: 10}, method: kurinckx-pujolle, metric: jobs_mean, value: 0.6136}
  - {params: &even {fast: 1.5, slow: 1.5}, kind: exact, resource: fast, metric: jobs_mean, value: 0.71316}
  - {params: *even, method: kurinckx-pujolle, resource: fast, metric: jobs_mean, value: 0.6328}
  - {params: &ten {policy: 2, room: 10}, metric: jobs_mean, value: 2.4112}
  - {params: *ten, method: kurinckx-pujolle, metric: jobs_mean, value: 2.3904}
  - {params: &five {policy: 2, room: 5}, kind: exact, metric: jobs_mean, value: 2.0295}
  - {params: *five, method: kurinckx-pujolle, metric: jobs_mean, value: 1.9965}
  - {params: {policy: 3}, kind: exact, metric: jobs_mean, value: 2.0000}
  - {params: {policy: 3, fast: 3}, kind: exact, metric: jobs_mean, value: 1.5000}
about:
  question: Which way of dispatching jobs to unequal processors keeps the fewest waiting?
  subject: Parallel work
  source:
    authors: Kurinckx and Pujolle
    title: Analytic Methods for Multiprocessor System Modelling
    year: 1979
  corrections:
    - {what: Jobs under a fixed split with a fast rate of 3, printed: 1.43, correct: 1.5}
    - {what: Jobs under a split by free room of 10 (the iteration is called exact), printed: 2.391, correct: 2.4112}
    - {what: Jobs in each of two equal queues under the shorter-queue rule, printed: 0.698 and 0.703, correct: 0.71316}
    - {what: "Jobs under a split by free room of 5 (likewise)", printed: "1.996", correct: "2.0295"}
