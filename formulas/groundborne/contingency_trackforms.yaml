calcgraph: 1
title: Contingency trackforms
description: >
  A first estimate of what a softer trackform would leave of a level predicted on direct fixation. Type 1 is a
  baseplate of medium attenuation, Type 2 a baseplate of high attenuation or booted sleepers, and Type 3 a floating
  mini slab.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10

axes:
  contingency: {title: Contingency trackform, labels: [Type 1, Type 2, Type 3]}

inputs:
  L: {title: Level on direct fixation, unit: dB(A)}
  a_least: {title: Least added attenuation, over: contingency, unit: dB, default: [5, 10, 20], min: 0 dB, source: scl}
  a_most: {title: Most added attenuation, over: contingency, unit: dB, default: [10, 15, 30], min: 0 dB, source: scl}

formulas:
  L_high:
    title: Level with the least attenuation
    symbol: L_{high}
    expr: L - a_least
    unit: dB(A)
    decimals: 0
    source: scl
  L_low:
    title: Level with the most attenuation
    symbol: L_{low}
    expr: L - a_most
    unit: dB(A)
    decimals: 0
    source: scl

examples:
  - title: The ranges of paragraph 10.66, taken from 50 dB(A)
    source: scl
    with: {L: 50 dB(A)}
    expect:
      L_high: [45 dB(A), 40 dB(A), 30 dB(A)]
      L_low: [40 dB(A), 35 dB(A), 20 dB(A)]
