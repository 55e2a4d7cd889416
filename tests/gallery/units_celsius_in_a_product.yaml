calcgraph: 1
inputs: {T: 20 degC, R: 287 J/kg/K, p: 101 kPa}
formulas:
  rho: p / (R * T)
