calcgraph: 1
inputs:
  U: 3 m/s
formulas:
  ratio: {expr: U / 2.2 [m/s], unit: 1}
