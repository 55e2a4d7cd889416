calcgraph: 1
axes:
  vehicle: [car, bus]
inputs:
  U: 3 m/z
  L: 30 m
  t: 5 s
  Q: {over: vehicle, value: [900]}
formulas:
  follows_from_U: 2 * U
  a:
    expr: L + t
    unit: m
  b: lenth * 2
  c: a + t
  d: sum(Q over vehicle)
checks:
  short: {expr: L < 2 * L, severity: warn}
