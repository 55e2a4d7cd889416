calcgraph: 1
tables:
  fleet: {file: files/fleet.csv, axis: vehicle}
  counts: {file: files/counts.csv, axis: vehicle}
