# A lookup probes a directory until an entry matches, and reads that block, which
# may be a false drop. Nothing is contended for, so the steps are a flow graph.
version: 1
name: file-lookup
params:
  match: 0.25       # the chance that a probe matches
  genuine: 0.8      # the chance that the block then holds the record
  probe: 1          # the time of a probe that fails
  access: 10        # of one that matches
  false_drop: 20
  read: 30
classes:
  lookup:
    terminals: {count: 1}
    steps:
      - walk:
          start: search
          nodes:
            search: []
            failed: [{delay: probe}]
            block: [{delay: access}]
            dropped: [{delay: false_drop}]    # the search then goes on
            record: [{delay: read}]
          routes:
            search: {block: match, failed: 1 - match}
            failed: search
            block: {record: genuine, dropped: 1 - genuine}
            dropped: search
            record: done
run: {replications: 10, jobs: 50000}
expect:
  - {values: {response_mean: 51.2500, response_variance: 355.3125}}
about:
  question: How long does a file lookup take, and how much does that vary?
  subject: Hardware
  source: {authors: F. W. Allen, title: A Predictive Performance Evaluation Technique for Information Systems, year: 1979}
  corrections:
    - {what: Generating function of the response time, printed: "A*[B + (BC)*]D, whose total is 4.168", correct: BD/(1 - A - BC)}
