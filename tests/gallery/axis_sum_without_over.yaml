calcgraph: 1
axes:
  vehicle: [car, bus]
inputs:
  Q: {over: vehicle, value: [900, 40]}
formulas:
  total: sum(Q)
