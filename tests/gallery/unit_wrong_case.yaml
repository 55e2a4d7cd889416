calcgraph: 1
inputs:
  load: 30 KN
