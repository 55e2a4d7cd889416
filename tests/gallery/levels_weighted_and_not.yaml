calcgraph: 1
inputs: {L: 50 dB re 20 uPa, limit: 55 dB(A)}
checks:
  quiet: L <= limit
