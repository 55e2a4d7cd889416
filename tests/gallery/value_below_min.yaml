calcgraph: 1
inputs:
  M: {value: -2 %, min: 0 %}
