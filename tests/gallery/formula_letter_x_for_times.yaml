calcgraph: 1
inputs: {a: 3, b: 4}
formulas:
  y: a x b
