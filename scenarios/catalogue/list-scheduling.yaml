# Known tasks each need a processor and some units of a resource, all at once, and may
# have to follow up to two others. Whenever one ends, every task on the list that is
# ready and fits starts. The schedule's length is response_max.
# With unlimited processors, `replay --discipline first_fit` bounds it from above too.
version: 1
name: list-scheduling
params:
  units: 10
  processors: 2
  largest_first: false  # order the list by falling need; else by task
  free_processors: processors
  free_units: units
  ended: 0              # a bit for each task, of up to 52
stations:
  processor: {servers: processors}
pools:
  resource: {size: units}
classes:
  task:
    priority: "largest_first ? -job.need : job.task"
    steps:
      - await: >
          free_processors >= 1 and free_units >= job.need
          and (job.after == 0 or floor(ended / 2 ** job.after) % 2 == 1)
          and (job.also_after == 0 or floor(ended / 2 ** job.also_after) % 2 == 1)
      - set: {free_processors: free_processors - 1, free_units: free_units - job.need}
      - {hold: resource, units: job.need, steps: [{use: processor}]}
      - set: {free_processors: free_processors + 1, free_units: free_units + job.need, ended: ended + 2 ** job.task}
trace: |
  task,arrival,service,need,after,also_after
  1,0,3,4,0,0
  2,0,2,7,0,0
  3,0,4,5,0,0
  4,0,1,2,0,0
  5,0,2,6,0,0
expect:
  - values: {response_max: 8.000, response_mean: 5.000}
  - {method: list-bounds, kind: lower_bound, metric: response_max, value: 6.000}
  # 60 unit-seconds of the 80 that there are.
  - {resource: resource, metric: utilization, value: 0.7500}
  - {params: {largest_first: true}, values: {response_max: 8.000, response_mean: 4.000}}
about:
  question: How long is a greedy schedule of tasks that share processors and a resource?
  subject: Scheduling
  source: {authors: Błażewicz and Węglarz, title: "Scheduling under Resource Constraints: Achievements and Prospects", year: 1979}
