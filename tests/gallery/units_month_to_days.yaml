calcgraph: 1
inputs: {volume: 9000 m^3, programme: 18 month}
formulas:
  rate: {expr: volume / programme, unit: m^3/h}
