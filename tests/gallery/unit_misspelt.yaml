calcgraph: 1
inputs:
  length: 30 meeters
