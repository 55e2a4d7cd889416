calcgraph: 1
inputs: {L: 30.4 m}
formulas:
  y: round(L)
