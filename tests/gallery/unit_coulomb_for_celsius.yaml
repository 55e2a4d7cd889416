calcgraph: 1
inputs:
  T: {unit: K, value: 20 C}
