calcgraph: 1
inputs: {z: 10 m}
formulas:
  y: ln(z)
