calcgraph: 1
tables:
  fleet: {file: files/fleet.csv, axis: vehicle}
formulas:
  y: 2 * fleet.widht
