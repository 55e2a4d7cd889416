calcgraph: 1
inputs:
  U:3 m/s
