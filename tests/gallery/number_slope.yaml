calcgraph: 1
inputs:
  fall: 1 in 200
  gradient: "1:200"
