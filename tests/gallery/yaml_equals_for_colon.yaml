calcgraph: 1
inputs:
  m: 3 kg
formulas:
  W = m * 9.81 [m/s^2]
