calcgraph: 1
tables:
  fleet: {file: files/flet.csv, axis: vehicle}
formulas:
  y: sum(fleet.width over vehicle)
