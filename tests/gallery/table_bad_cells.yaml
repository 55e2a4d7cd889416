calcgraph: 1
tables:
  fleet: {file: files/damaged.csv, axis: vehicle}
