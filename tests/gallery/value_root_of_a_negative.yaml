calcgraph: 1
inputs: {a: 3 m, b: 5 m}
formulas:
  c: sqrt(a^2 - b^2)
