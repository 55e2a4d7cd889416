calcgraph: 1
axes:
  pollutant: [TSP, RSP]
inputs:
  share: {over: polutant, value: [100 %, 47.3 %]}
formulas:
  y: share[RSP]
