calcgraph: 1
inputs:
  a: 3 m
  b: 2 * a
  c: a + 1 [m]
