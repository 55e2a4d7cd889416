calcgraph: 1
imputs:
  U: 3 m/s
formulas:
  y: 2 * U
