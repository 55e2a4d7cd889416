calcgraph: 1
inputs:
  U: 3 m/s
  U: 4 m/s
