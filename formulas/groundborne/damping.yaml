calcgraph: 1
title: Damping in soil and rock
description: >
  The amplitude of a wave decays as exp(−2π f η R / 2c) along a path of length R. The exponents of the parts of the
  path in soil and in rock add, and the decay is given in decibels. A part for which no credit is taken has no
  length.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10
  nelson: P. M. Nelson (editor), Transportation Noise Reference Book, 1987

axes:
  band: {title: Band, symbol: f, unit: Hz}

inputs:
  R_soil: {title: Damped path in soil, unit: m, min: 0 m}
  R_rock: {title: Damped path in rock, unit: m, min: 0 m}
  c_soil: {title: Longitudinal wave speed in soil, unit: m/s, default: 1500 m/s, min: 0 m/s, source: scl}
  c_rock: {title: Longitudinal wave speed in rock, unit: m/s, default: 3500 m/s, min: 0 m/s, source: scl}
  eta_soil: {title: Loss factor of soil, unit: 1, default: 0.5, min: 0, max: 1, source: scl}
  eta_rock: {title: Loss factor of rock, unit: 1, default: 0.01, min: 0, max: 1, source: scl}

formulas:
  tau:
    title: Travel time weighted by loss factor
    symbol: τ
    expr: eta_soil * R_soil / c_soil + eta_rock * R_rock / c_rock
    unit: ms
    digits: 3
    source: nelson
  C_damping:
    title: Damping loss
    symbol: C_{damping}
    expr: -20 [dB] * pi * band * tau / ln(10)
    unit: dB
    decimals: 1
    source: nelson

examples:
  - title: 30 m of soil at 100 Hz, which is 20 log exp(−π)
    axes: {band: [100]}
    with: {R_soil: 30 m, R_rock: 0 m}
    expect: {C_damping: -27.288 dB}
  - title: 350 m of rock at 100 Hz, which is 20 log exp(−π/10)
    axes: {band: [100]}
    with: {R_soil: 0 m, R_rock: 350 m}
    expect: {C_damping: -2.7288 dB}
