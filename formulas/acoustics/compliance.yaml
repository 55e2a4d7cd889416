calcgraph: 1
title: A noise level against its criterion
description: >
  The margin below a criterion, and the verdict. Where the level or the criterion is N/A, so is the verdict.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10

inputs:
  L: {title: Level assessed, unit: dB(A)}
  L_limit: {title: Criterion, unit: dB(A)}

formulas:
  margin:
    title: Margin below the criterion
    symbol: ΔL
    expr: L_limit - L
    unit: dB
    decimals: 1
    source: Definition

checks:
  complies:
    title: Within the criterion
    expr: L <= L_limit

examples:
  - title: Hoi Kung Court during construction, Table 10.9
    source: scl
    with: {L: 63 dB(A), L_limit: 65 dB(A)}
    expect: {margin: 2.0 dB, complies: yes}
  - title: An exceedance
    with: {L: 46 dB(A), L_limit: 45 dB(A)}
    expect: {margin: -1.0 dB, complies: no}
  - title: A school at night has no criterion
    with: {L: 46 dB(A), L_limit: N/A}
    expect: {margin: N/A, complies: N/A}
