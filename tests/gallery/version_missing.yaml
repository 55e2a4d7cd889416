inputs:
  U: 3 m/s
