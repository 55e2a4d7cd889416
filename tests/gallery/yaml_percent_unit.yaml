calcgraph: 1
inputs:
  moisture:
    unit: %
    value: 2
