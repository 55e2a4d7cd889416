calcgraph: 1
inputs:
  U: 3 m/s
  formulas:
    y: 2 * U
