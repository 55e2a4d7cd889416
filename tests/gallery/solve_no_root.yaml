calcgraph: 1
inputs: {V_c: 2 m/s}
formulas:
  V:
    solve: V^2 = 9 [m^2/s^2]
    from: 0 m/s
    to: V_c
