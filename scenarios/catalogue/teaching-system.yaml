# Students type commands at a shared processor. The system's journal showed that a
# command takes 1.7 times its CPU time for each user who is computing, which is processor
# sharing at 1/1.7 of full speed. The command below writes such a journal and reads it.
version: 1
name: teaching-system
params:
  compute: 2.1s     # CPU time of a command
  users: 15
  think: 75s
  overhead: 1.7     # real time for each unit of CPU time
stations:
  cpu: {discipline: ps, speed: 1 / overhead, service: {dist: exp, mean: compute}}
classes:
  command:
    terminals: {count: users, think: {dist: exp, mean: think}}
    steps: [{use: cpu}]
run: {replications: 10, jobs: 40000}
expect:
  - values: {response_mean: 8.1306, utilization: 0.6442}
  - {params: {users: 30}, values: {response_mean: 33.5816, utilization: 0.9864}}
  - {params: {overhead: 1}, kind: exact, metric: response_mean, value: 3.2913}
  - {params: {overhead: 1, users: 30}, kind: exact, metric: response_mean, value: 7.0169}
  # The journal's law, with 18 others who never stop computing.
  - {params: {users: 19, think: 0}, metric: response_mean, value: 1.7 * 19 * 2.1s}
about:
  question: What does a journal of commands say of how many students a machine can serve?
  subject: Measurement and fitting
  source: {authors: van de Riet, title: Performance Evaluation of the BASIS System, year: 1979}
  command: lindley run teaching-system --replications 1 --jobs-out journal.csv && lindley inspect journal.csv --servers 1 && lindley search teaching-system --vary users=1:60 --goal 'response_mean <= 15s'
  corrections:
    - {what: Waiting over CPU time in the third group, printed: 8.9 in the text, correct: "8.6"}
    - {what: CPU hours for each hour connected, printed: "0.023", correct: "0.0258, so that 23 users saturate the machine"}
