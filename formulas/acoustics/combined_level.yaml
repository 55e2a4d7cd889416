calcgraph: 1
title: Two sources together
description: >
  The energy sum of two A-weighted levels. A source that is N/A is left out.

references:

inputs:
  L_1: {title: Level of the first source, unit: dB(A)}
  L_2: {title: Level of the second source, unit: dB(A)}

formulas:
  L:
    title: Combined level
    symbol: L_{total}
    expr: db_sum(L_1, L_2)
    unit: dB(A)
    decimals: 1
    source: Energy sum of independent sources

examples:
  - title: Two equal sources are 10 log 2 louder than one
    with: {L_1: 60 dB(A), L_2: 60 dB(A)}
    expect: {L: 63.010 dB(A)}
  - title: A source that is absent adds nothing
    with: {L_1: N/A, L_2: 52 dB(A)}
    expect: {L: 52.000 dB(A)}
