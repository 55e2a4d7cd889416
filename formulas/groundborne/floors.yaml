calcgraph: 1
title: Attenuation from floor to floor
description: >
  Vibration falls as it climbs a building. The lowest occupied floor is the one to assess.

references:
  fta: US Federal Transit Administration, Transit Noise and Vibration Impact Assessment, May 2006

inputs:
  floors: {title: Floors above the foundation, symbol: n_floor, unit: 1, min: 0}
  loss:
    title: Loss for each floor
    symbol: a_{floor}
    unit: dB
    default: 2 dB
    min: 0 dB
    valid: [1 dB, 2 dB]
    source: fta

formulas:
  C_floor:
    title: Floor-to-floor attenuation
    symbol: C_{floor}
    expr: -loss * floors
    unit: dB
    decimals: 0
    source: fta

examples:
  - title: Three floors at 2 dB each
    with: {floors: 3}
    expect: {C_floor: -6.0 dB}
