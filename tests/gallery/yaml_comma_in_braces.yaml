calcgraph: 1
inputs:
  Q: {value: 2,650 veh/h, source: survey}
