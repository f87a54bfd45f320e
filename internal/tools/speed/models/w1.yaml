# W1: one exponential server at load 0.9.
version: 1
stations:
  server: {service: {dist: exp, rate: 1}}
classes:
  customers:
    arrivals: {rate: 0.9}
    steps: [{use: server}]
