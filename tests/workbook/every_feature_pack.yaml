calcgraph: 1
title: A part of a length
inputs:
  fraction: {unit: 1}
  length: {unit: ft}
formulas:
  piece: {expr: fraction * length, unit: ft}
