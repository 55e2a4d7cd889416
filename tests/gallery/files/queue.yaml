calcgraph: 1
axes:
  vehicle: [car, bus]
inputs:
  length: {title: Length of the road, unit: m}
  share: {title: Share of the fleet, unit: "%", over: vehicle}
  spacing: {over: vehicle, unit: m, default: [6, 14]}
formulas:
  count: length / sum(share * spacing over vehicle)
