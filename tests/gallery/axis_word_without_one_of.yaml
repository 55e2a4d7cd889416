calcgraph: 1
axes:
  ground: [soil, rock]
inputs:
  here: rock
