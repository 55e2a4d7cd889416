calcgraph: 1
inputs: {C: 75 %}
formulas:
  left: 100 - C
