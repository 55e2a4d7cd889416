calcgraph: 1
axes:
  band: [low, high]
inputs:
  band: 63 Hz
