# A trace short enough to follow by hand goes through a tiny cache. Its format is
# Dinero's: 0 is a read, 1 a write, and 5 a write by a device.
version: 1
name: cache-write-policies
model: cache
params:
  sets: 2
  ways: 2
  line: 1
  replacement: lru
  write_miss: bypass      # with invalidate, the paper's first policy
  io_write: invalidate    # with allocate, update is its second
trace: |
  0 0
  0 1
  0 2
  0 0
  0 4
  0 0
  0 2
  1 5
  0 5
  0 1
  5 0
  0 0
  0 3
  0 8
  0 1
  1 9
  0 9
  0 4
expect:
  - {values: {hits: 4.0, references: 17.0}}
  - {params: {replacement: fifo}, metric: hits, value: 2.0}
  - {params: {sets: 4, ways: 1}, metric: hits, value: 3.0}
  - {params: {line: 2}, metric: hits, value: 11.0}
  - {params: {write_miss: allocate, io_write: update}, metric: hits, value: 7.0}
about:
  question: What do the rules for replacement and for writes do to a trace's hits?
  subject: Memory
  source: {authors: Badel and Leroudier, title: Performance Evaluation of a Cache Memory for a Mini-Computer, year: 1979}
