calcgraph: 1
inputs:
  load: 11 ton
