calcgraph: 1
title: Spreading of vibration with distance
description: >
  The fall in level from a reference distance to a receiver, along the straight line from a source below ground.
  Body waves from a point lose 20 dB for each tenfold distance. The FTA manual takes 30 dB for construction plant,
  damping included.

references:
  fta: US Federal Transit Administration, Transit Noise and Vibration Impact Assessment, May 2006

inputs:
  s: {title: Horizontal distance, unit: m, min: 0 m}
  d: {title: Depth of the source, unit: m, min: 0 m}
  R_0: {title: Reference distance, unit: m, min: 0 m}
  k:
    title: Loss for each tenfold distance
    unit: dB
    default: 20 dB
    min: 0 dB
    valid: [10 dB, 30 dB]
    source: Spherical spreading

formulas:
  R:
    title: Slant distance
    symbol: R
    expr: sqrt(s^2 + d^2)
    unit: m
    decimals: 1
    source: Geometry
  C_dist:
    title: Distance attenuation
    symbol: C_{dist}
    expr: k * log10(R_0 / R)
    unit: dB
    decimals: 1
    source: fta

examples:
  - title: Ten times the reference distance
    with: {s: 40 m, d: 30 m, R_0: 5 m}
    expect: {R: 50.00 m, C_dist: -20.00 dB}
  - title: The FTA's rule at four times 25 ft, which is 30 log 4
    with: {s: 100 ft, d: 0 ft, R_0: 25 ft, k: 30 dB}
    expect: {C_dist: -18.06 dB}
