calcgraph: 1
inputs: {a: 50 dB(A), b: 52 dB(A)}
formulas:
  total: a + b
