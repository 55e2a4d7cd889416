calcgraph: 1
title: Equivalent level at another rate of events
description: >
  When the events are alike, such as trains of one kind at one speed, the sound energy of a period is in proportion
  to their number.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10
  iso: ISO 1996-1, Acoustics, Description, measurement and assessment of environmental noise, Part 1

inputs:
  L_ref: {title: Equivalent level at the known rate, unit: dB(A)}
  n_ref: {title: Known rate of events, unit: 1/h, min: 0 1/h}
  n: {title: Rate of events, unit: 1/h, min: 0 1/h}

formulas:
  C_rate:
    title: Correction for the rate of events
    symbol: C_{rate}
    expr: 10 [dB] * log10(n / n_ref)
    unit: dB
    decimals: 2
    source: iso
  L_eq:
    title: Equivalent level
    symbol: L_{eq}
    expr: L_ref + C_rate
    unit: dB(A)
    decimals: 1
    source: iso

examples:
  - title: Hoi Kung Court, from 30 trains an hour by day to 24 at night, Table 10.11
    source: scl
    with: {L_ref: 38 dB(A), n_ref: 30 1/h, n: 24 1/h}
    expect: {C_rate: -0.969 dB, L_eq: 37 dB(A)}
