calcgraph: 1
inputs:
  length: {unit: m, value: 30 s}
