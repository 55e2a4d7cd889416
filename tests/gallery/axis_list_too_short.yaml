calcgraph: 1
axes:
  pollutant: [TSP, RSP, FSP]
inputs:
  share: {over: pollutant, value: [100 %, 47.3 %]}
