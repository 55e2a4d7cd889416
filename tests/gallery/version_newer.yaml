calcgraph: 2
