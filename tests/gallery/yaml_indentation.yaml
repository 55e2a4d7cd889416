calcgraph: 1
inputs:
  U:
    value: 3 m/s
   source: PATH
