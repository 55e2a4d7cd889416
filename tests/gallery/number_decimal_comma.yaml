calcgraph: 1
inputs:
  width: 1,5 m
