calcgraph: 1
inputs: {L: 50 dB}
formulas:
  p: amplitude(L)
