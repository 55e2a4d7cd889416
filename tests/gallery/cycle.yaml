calcgraph: 1
inputs: {a: 1}
formulas:
  b: a + d
  c: 2 * b
  d: c / 3
  e: d + 1
