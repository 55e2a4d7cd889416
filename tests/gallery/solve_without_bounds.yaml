calcgraph: 1
formulas:
  x: {solve: x^2 = 2}
