calcgraph: 1
inputs:
  L: <20 dB(A)
