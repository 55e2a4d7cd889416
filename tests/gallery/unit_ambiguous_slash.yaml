calcgraph: 1
inputs:
  mu: 1.8e-5 kg/m s
