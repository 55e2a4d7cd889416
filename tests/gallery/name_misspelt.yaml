calcgraph: 1
inputs:
  length: 30 m
formulas:
  area: lenght^2
