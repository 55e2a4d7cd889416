calcgraph: 1
inputs: {T: 20 degC, T_0: 273.15 K}
formulas:
  T_abs: {expr: T + T_0, unit: K}
