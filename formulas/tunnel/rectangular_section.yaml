calcgraph: 1
title: Enclosure geometry
description: >-
  The area, perimeter and hydraulic diameter of a tunnel or road enclosure of rectangular section.

references:
  munson: Munson, Young and Okiishi, Fundamentals of Fluid Mechanics, 3rd edition, Wiley, 1998

inputs:
  width: {title: Internal width, symbol: W, unit: m, min: 0 m}
  height: {title: Internal height, symbol: H, unit: m, min: 0 m}

formulas:
  A_T:
    title: Cross-sectional area
    symbol: A_T
    expr: width * height
    unit: m^2
    source: Geometry of a rectangle
  P:
    title: Perimeter
    symbol: P
    expr: 2 * (width + height)
    unit: m
    source: Geometry of a rectangle
    decimals: 1
  D:
    title: Hydraulic diameter
    symbol: D
    expr: 4 * A_T / P
    unit: m
    source: munson

examples:
  - title: Enclosure F1
    source: Tsuen Wan Bypass EIA, Agreement No. CE 69/2001 (HY)
    with: {width: 13.9 m, height: 7.6 m}
    expect: {A_T: 105.6 m^2, P: 43.0 m, D: 9.8 m}
  - title: The hydraulic diameter of a square is its side
    with: {width: 6 m, height: 6 m}
    expect: {D: 6.000000 m}
