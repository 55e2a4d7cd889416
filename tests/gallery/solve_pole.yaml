calcgraph: 1
formulas:
  x: {solve: 1 / (x - 1) = 0, from: 0, to: 3}
