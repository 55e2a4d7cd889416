calcgraph: 1
inputs: {length: 30 m, width: 4 m}
formulas:
  area: lenght * widht
