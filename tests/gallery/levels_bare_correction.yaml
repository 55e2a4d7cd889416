calcgraph: 1
inputs: {L: 50 dB(A), R: 20 m}
formulas:
  far: L - 20 * log10(R / 1 [m])
