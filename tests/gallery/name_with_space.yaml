calcgraph: 1
inputs:
  wind speed: 3 m/s
