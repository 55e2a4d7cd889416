calcgraph: 1
title: Ground-borne noise criteria
description: >
  Noise that reaches a room through the structure is held to a criterion some way below the acceptable level of
  airborne noise. That level depends on the land use and the period, and is N/A where the use is not sensitive.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10

axes:
  land_use: {title: Land use}

inputs:
  ANL: {title: Acceptable level of airborne noise, unit: dB(A), over: land_use}
  kind: {title: Land use of the receiver, one_of: land_use}
  reduction:
    title: Reduction for noise through the structure
    symbol: C_{str}
    unit: dB
    default: 10 dB
    min: 0 dB
    source: scl

formulas:
  L_use:
    title: Criterion of the land use
    symbol: L_{use}
    expr: ANL - reduction
    unit: dB(A)
    decimals: 0
    source: scl
  L_limit:
    title: Criterion at the receiver
    symbol: L_{limit}
    expr: L_use[land_use = kind]
    unit: dB(A)
    decimals: 0
    source: scl

examples:
  - title: A railway at night, Table 10.2
    source: scl
    axes: {land_use: [domestic, school]}
    with:
      ANL: {domestic: 55 dB(A), school: N/A}
      kind: domestic
    expect:
      L_use: {domestic: 45 dB(A), school: N/A}
      L_limit: 45 dB(A)
