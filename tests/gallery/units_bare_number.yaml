calcgraph: 1
inputs: {L: 30 m}
checks:
  long_enough: L > 25
