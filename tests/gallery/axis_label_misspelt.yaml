calcgraph: 1
axes:
  ground: [soil, rock]
inputs:
  c: {over: ground, unit: m/s, value: [1500, 3500]}
  here: {one_of: ground, value: rock}
formulas:
  y: c[rok]
  hard: here == rock
