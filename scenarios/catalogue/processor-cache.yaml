# A set-associative cache of 32 KiB. Its references are drawn by Zipf's law or,
# with `lindley replay TRACE --scenario processor-cache`, are those of a program.
version: 1
name: processor-cache
model: cache
params:
  ways: 8
  sets: 64
  line: 64                # bytes
  replacement: lru        # or fifo, random
  write_hit: back         # or through
  write_miss: allocate    # or bypass
  io_write: invalidate    # or update
  hit_time: 1
  miss_time: 4
  stream: all             # of a trace: or data, instructions
  source: zipf            # without a trace: or independent, by the weights below
  addresses: 4096         # a line apart
  skew: 1
  writes: 0.3
tables:
  weights: [0.4, 0.3, 0.2, 0.1]
run: {replications: 10, jobs: 100000}
expect:
  - {metric: hit_ratio, value: 0.675311}
  - {params: {source: independent, sets: 1, ways: 2}, metric: hit_ratio, value: 0.580556}
  - {params: {source: independent, sets: 1, ways: 2, replacement: fifo}, metric: hit_ratio, value: 0.571429}
  - {params: {source: independent, sets: 1, ways: 2, replacement: random}, metric: hit_ratio, value: 0.571429}
about:
  question: How often does a cache hit, and how much faster does that make memory?
  subject: Memory
  source: {authors: Badel and Leroudier, title: Performance Evaluation of a Cache Memory for a Mini-Computer, year: 1979}
  corrections:
    - {what: "Figure 5, program C, eleventh entry", printed: 0.0722, correct: 0.0222}
    - {what: Trend test in equation 5, printed: the sum of the miss times, correct: their mean}
