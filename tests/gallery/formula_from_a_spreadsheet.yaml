calcgraph: 1
inputs: {a: 3}
formulas:
  y: =a * 2
  z: IF(a > 1, 2, 3)
  w: SQRT(a)
