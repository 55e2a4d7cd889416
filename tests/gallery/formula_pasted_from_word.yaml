calcgraph: 1
inputs: {a: 3 m, b: 4 s}
formulas:
  accepted: 2 × a ÷ b − 1 [m/s]
  y: a × b − a
