calcgraph: 1
axes:
  fuel: [petrol, diesel]
inputs:
  price: {over: fuel, value: [3, 5]}
tables:
  fleet: {file: files/fuels.csv, axis: vehicle}
formulas:
  cost: price[fuel = fleet.fuel]
  double: 2 * price[fuel = fleet.fuel]
