calcgraph: 1
inputs: {a: 3}
formulas:
  y: 2 * [a + 1]
