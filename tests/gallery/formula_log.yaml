calcgraph: 1
inputs: {a: 3}
formulas:
  y: 20 * log(a)
