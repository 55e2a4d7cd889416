calcgraph: 1
inputs:
  L: 30 m
formulas:
  total: L + 2 m
