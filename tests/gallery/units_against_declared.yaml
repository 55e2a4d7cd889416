calcgraph: 1
inputs: {E: 2 kg/Mg, load: 11 tonne}
formulas:
  rate:
    expr: E * load
    unit: g/s
