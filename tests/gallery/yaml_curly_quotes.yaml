calcgraph: 1
inputs:
  moisture:
    unit: “%”
