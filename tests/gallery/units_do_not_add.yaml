calcgraph: 1
inputs: {U: 3 m/s, L: 30 m}
formulas:
  y: U + L
