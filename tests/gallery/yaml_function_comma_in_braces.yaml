calcgraph: 1
inputs: {a: 1, b: 2}
formulas:
  top: {expr: max(a, b), unit: 1}
