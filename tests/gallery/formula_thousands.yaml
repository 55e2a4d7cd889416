calcgraph: 1
inputs: {a: 3}
formulas:
  y: a * 1,000
