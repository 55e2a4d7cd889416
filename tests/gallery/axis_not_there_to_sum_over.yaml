calcgraph: 1
axes:
  vehicle: [car, bus]
inputs: {Q: 900 veh/h}
formulas:
  total: sum(Q over vehicle)
