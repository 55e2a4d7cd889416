calcgraph: 1
title: Vibration level of construction plant
description: >
  The velocity level of a machine, from an rms velocity or from a peak particle velocity. Whichever is N/A is left
  out; if both are known, the one that gives the higher level is taken.

references:
  fta: US Federal Transit Administration, Transit Noise and Vibration Impact Assessment, May 2006

inputs:
  v_rms: {title: Measured rms velocity, unit: mm/s, default: N/A, min: 0 mm/s}
  v_peak: {title: Measured peak particle velocity, unit: mm/s, default: N/A, min: 0 mm/s}
  crest_factor:
    title: Crest factor, peak over rms
    symbol: k_{crest}
    unit: 1
    default: 4
    min: 1
    source: fta

formulas:
  v:
    title: Velocity of the source, rms
    symbol: v
    expr: max(v_rms, v_peak / crest_factor)
    unit: mm/s
    source: fta
  L_v:
    title: Vibration level where it was measured
    symbol: L_v
    expr: level(v, 1e-9 [m/s])
    unit: dB re 1e-9 m/s
    decimals: 1
    source: fta

examples:
  - title: A typical impact pile driver, Table 12-2
    source: fta
    with: {v_peak: 0.644 in/s}
    expect: {L_v: 104 dB re 1 uin/s}
  - title: A large bulldozer, Table 12-2
    source: fta
    with: {v_peak: 0.089 in/s}
    expect: {L_v: 87 dB re 1 uin/s}
  - title: 1 mm/s is a million times the reference
    with: {v_rms: 1 mm/s}
    expect: {L_v: 120.00 dB re 1e-9 m/s}
