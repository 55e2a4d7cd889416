calcgraph: 1
axes:
  setback: {unit: m, labels: [5, 10, 20]}
inputs:
  loss: {over: setback, unit: dB, value: [0, 4, 9]}
  r: 25 m
formulas:
  y: interp(r, loss over setback)
