calcgraph: 1
axes:
  traffic: [normal, queue]
inputs:
  L: 110 m
  V: {over: traffic, value: [70 km/h, 0 km/h]}
formulas:
  t: L / V
  twice: 2 * t
