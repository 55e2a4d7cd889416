calcgraph: 1
inputs: {U: 3 m/s}
formulas:
  E:
    expr: 0.0016 [kg/Mg] * (U / 2.2)^1.3
    unit: kg/Mg
