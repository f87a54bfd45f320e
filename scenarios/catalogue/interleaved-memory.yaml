# Successive words lie in successive modules. A cycle serves requests in order, and
# stops at the first for a module that it has used. `replay TRACE` takes a program's.
version: 1
name: interleaved-memory
model: interleaved_memory
params:
  modules: 4
  word: 8              # bytes
  buffer: 0            # conflicting requests that a cycle can put aside
  buffered: carried    # into the next cycle; or dropped, as the formula supposes
  source: zipf         # with the skew of 0, all modules alike; or markov
  skew: 0
  advance: 0           # an added chance that a request is for the next word
tables:
  transitions: [[0.6, 0.3, 0.1], [0.1, 0.7, 0.2], [0.4, 0.1, 0.5]]
run: {replications: 10, jobs: 100000}
expect:
  - {metric: bandwidth_mean, value: 2.218750}
  - {params: {advance: 1/3}, metric: bandwidth_mean, value: 2.509259}
  - {params: &chain {source: markov, modules: 3}, metric: bandwidth_mean, value: 1.463548}
  - {params: *chain, metric: bandwidth_pmf, at: 1, value: 0.627490}
  - {params: *chain, metric: bandwidth_pmf, at: 2, value: 0.281472}
  - {params: *chain, metric: bandwidth_pmf, at: 3, value: 0.091038}
  - {params: *chain, kind: upper_bound, metric: bandwidth_mean, value: 1.641}
  - {params: {buffer: 1, buffered: dropped}, metric: bandwidth_mean, value: 2.828125}
  - {params: {buffer: 1}, metric: bandwidth_mean, value: 2.68}
  - {params: {modules: 8, buffer: 2, buffered: dropped}, metric: bandwidth_mean, value: 5.086961}
about:
  question: How many requests does an interleaved memory serve in a cycle?
  subject: Memory
  source: {authors: Török, title: Interleaved Memory Systems with Markovian Requests, year: 1979}
  corrections:
    - {what: The module that opens a cycle under a reversible chain, printed: follows the chain's own shares, correct: need not}
    - {what: Weighing two modules by those shares, printed: understates the bandwidth, correct: overstates it}
