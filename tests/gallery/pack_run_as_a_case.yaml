calcgraph: 1
inputs:
  length: {unit: m}
formulas:
  y: 2 * length
