calcgraph: 1
formulas:
  x: {solve: x^2 = 4, from: -5, to: 5}
