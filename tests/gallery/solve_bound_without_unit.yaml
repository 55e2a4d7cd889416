calcgraph: 1
formulas:
  V:
    unit: m/s
    solve: V^2 = 9 [m^2/s^2]
    from: 0
    to: 10
