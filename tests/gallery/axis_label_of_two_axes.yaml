calcgraph: 1
axes: {traffic: [normal, queue], fans: [normal, "off"]}
inputs:
  x: {over: [traffic, fans], value: [[1, 2], [3, 4]]}
formulas:
  y: x[normal]
