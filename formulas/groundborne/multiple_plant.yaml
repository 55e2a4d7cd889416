calcgraph: 1
title: Several machines working together
description: >
  Brings machines that were measured at different distances to one reference distance, and gives the loudest and
  what the rest add to it. All are taken to work at one place and to share one shape of spectrum.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10
  fta: US Federal Transit Administration, Transit Noise and Vibration Impact Assessment, May 2006

axes:
  plant:
  band: {title: Band, symbol: f, unit: Hz}

inputs:
  L_v: {title: Vibration level where it was measured, unit: dB re 1e-9 m/s, over: plant}
  R_m: {title: Distance of the measurement, unit: m, min: 0 m}
  R_0: {title: Reference distance, unit: m, min: 0 m}
  number: {title: Machines at work, symbol: n, unit: 1, min: 0}
  k: {title: Loss for each tenfold distance, unit: dB, min: 0 dB, valid: [10 dB, 30 dB]}
  shape: {title: Shape of the spectrum, symbol: S, unit: dB, over: band}

formulas:
  L_0:
    title: Level of one machine at the reference distance
    symbol: L_{v,0}
    expr: L_v + k * log10(R_m / R_0)
    unit: dB re 1e-9 m/s
    decimals: 1
    source: fta
  L_loudest:
    title: Level of the loudest machine
    symbol: L_{v,max}
    expr: max(L_0 over plant)
    unit: dB re 1e-9 m/s
    decimals: 1
    source: scl
  C_multi:
    title: Increase for multiple sources
    symbol: C_{multi}
    expr: 10 [dB] * log10(sum(number * 10^((L_0 - L_loudest) / 10 [dB]) over plant))
    unit: dB
    decimals: 1
    source: scl
  S_total:
    title: Energy sum of the shape
    symbol: S_{total}
    expr: db_sum(shape over band)
    unit: dB
    decimals: 1
    source: Definition
  L_band:
    title: Spectrum of the loudest machine
    symbol: L_{v,rms}
    expr: L_loudest + shape - S_total
    unit: dB re 1e-9 m/s
    decimals: 1
    source: Definition

examples:
  - title: Four machines that are equal at 10 m add 10 log 4, and two equal bands hold half the energy each
    axes: {plant: [breaker, drill], band: [63, 125]}
    with:
      L_v: {breaker: 100 dB re 1e-9 m/s, drill: 120 dB re 1e-9 m/s}
      R_m: {over: plant, value: [10 m, 1 m]}
      R_0: 10 m
      number: {over: plant, value: [3, 1]}
      k: 20 dB
      shape: [0 dB, 0 dB]
    expect: {C_multi: 6.021 dB, L_band: 96.990 dB re 1e-9 m/s}
