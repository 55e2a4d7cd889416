calcgraph: 1
inputs:
  U:
    vaule: 3 m/s
