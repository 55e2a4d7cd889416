calcgraph: 1
inputs:
  U:
