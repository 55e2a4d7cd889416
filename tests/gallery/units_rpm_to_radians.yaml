calcgraph: 1
inputs: {n: 1500 rpm}
formulas:
  omega: {expr: n, unit: rad/s}
