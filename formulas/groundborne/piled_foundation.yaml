calcgraph: 1
title: Coupling into a piled foundation
description: >
  The change in vibration from the ground to a building on piles, by octave band. A further loss from bedrock to
  pile, of up to 18 dB, depends on the site and is left out unless it is given.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10
  nelson: P. M. Nelson (editor), Transportation Noise Reference Book, 1987

axes:
  band: {title: Band, symbol: f, unit: Hz, labels: [16, 31.5, 63, 125, 250, 500]}

inputs:
  C_foundation:
    title: Coupling from ground to foundation
    over: band
    unit: dB
    default: [-7, -7, -10, -13, -14, -14]
    source: nelson
  C_pile:
    title: Coupling from bedrock to pile
    unit: dB
    default: 0 dB
    valid: [-18 dB, 0 dB]
    source: scl

formulas:
  C_building:
    title: Coupling loss into the building
    symbol: C_{building}
    expr: C_foundation + C_pile
    unit: dB
    decimals: 0
    source: scl

examples:
  - title: Table 10.7
    source: scl
    expect:
      C_building: [-7 dB, -7 dB, -10 dB, -13 dB, -14 dB, -14 dB]
  - title: With the whole loss from bedrock to pile
    with: {C_pile: -18 dB}
    expect:
      C_building[63]: -28 dB
