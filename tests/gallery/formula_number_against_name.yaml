calcgraph: 1
inputs:
  x: 3
formulas:
  y: 2x + 1
