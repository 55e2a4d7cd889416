calcgraph: 1
inputs:
  U: 3-5 m/s
