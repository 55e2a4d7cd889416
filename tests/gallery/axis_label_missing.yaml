calcgraph: 1
axes:
  pollutant: [TSP, RSP, FSP]
inputs:
  share:
    over: pollutant
    value: {TSP: 100 %, RSP: 47.3 %}
