calcgraph: 1
title: Equivalent level over 24 hours
description: >
  The energy mean of the periods of a day, each weighted by its length. No penalty is added for evening or night.

references:
  iso: ISO 1996-1, Acoustics, Description, measurement and assessment of environmental noise, Part 1

axes:
  period:

inputs:
  L_eq: {title: Equivalent level of the period, unit: dB(A), over: period}
  hours: {title: Length of the period, symbol: T_p, unit: h, over: period, min: 0 h, max: 24 h}

formulas:
  L_24h:
    title: Equivalent level over 24 hours
    symbol: L_{eq,24h}
    expr: db_sum(L_eq + 10 [dB] * log10(hours / 24 [h]) over period)
    unit: dB(A)
    decimals: 1
    source: iso

checks:
  whole_day:
    title: The periods make up a whole day
    expr: sum(hours over period) == 24 [h]

examples:
  - title: Sixteen hours at 50 and eight at 40, which is 10 log 70,000
    axes: {period: [day, night]}
    with:
      L_eq: {day: 50 dB(A), night: 40 dB(A)}
      hours: {day: 16 h, night: 8 h}
    expect: {L_24h: 48.451 dB(A)}
