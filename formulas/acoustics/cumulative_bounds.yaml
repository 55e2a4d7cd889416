calcgraph: 1
title: Cumulative level when one part is only bounded
description: >
  A level reported as below some figure cannot be summed, but it bounds the sum. The total is no less than the known
  source alone, and no more than its energy sum with the bound.

references:

inputs:
  L_bound: {title: Upper bound of the first source, unit: dB(A)}
  L_known: {title: Level of the other source, unit: dB(A)}

formulas:
  L_low:
    title: Least cumulative level
    symbol: L_{low}
    expr: L_known
    unit: dB(A)
    decimals: 1
    source: The limit as the first source falls silent
  L_high:
    title: Greatest cumulative level
    symbol: L_{high}
    expr: db_sum(L_bound, L_known)
    unit: dB(A)
    decimals: 1
    source: Energy sum of independent sources

examples:
  - title: Below 20 with 16, which is at most 10 log(100 + 39.81)
    with: {L_bound: 20 dB(A), L_known: 16 dB(A)}
    expect: {L_low: 16.00 dB(A), L_high: 21.46 dB(A)}
