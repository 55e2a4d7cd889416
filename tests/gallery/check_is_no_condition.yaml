calcgraph: 1
inputs: {C: 40 ug/m3, limit: 50 ug/m3}
checks:
  complies: limit - C
