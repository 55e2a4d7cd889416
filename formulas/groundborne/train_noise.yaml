calcgraph: 1
title: Ground-borne noise of a passing train
description: >
  The detailed method of the FTA manual, band by band: the train's force density, the response of the ground, and
  the corrections for track, tunnel and building. The building's vibration response is given in two parts, the
  resonance of its floors and walls and the attenuation from floor to floor. An insertion loss that lowers the noise
  is negative.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10
  fta: US Federal Transit Administration, Transit Noise and Vibration Impact Assessment, May 2006

axes:
  band: {title: Band, symbol: f, unit: Hz}
  trackform:

inputs:
  FDL: {title: Force density level, unit: dB re 1 lbf/ft^0.5, over: band}
  TIL: {title: Trackform insertion loss, unit: dB, over: trackform}
  track: {title: Trackform laid, one_of: trackform}
  TOC: {title: Turnout and crossover factor, unit: dB, min: 0 dB}
  TCF: {title: Tunnel coupling factor, unit: dB}
  LSR: {title: Line source response, unit: dB re 1 (uin/s)/(lbf/ft^0.5)}
  BCF: {title: Building coupling factor, unit: dB, max: 0 dB}
  BVR: {title: Building vibration response from resonance, unit: dB, default: 6 dB, source: fta}
  C_floor: {title: Floor-to-floor attenuation, unit: dB, max: 0 dB}
  CTN:
    title: Conversion from vibration to noise
    unit: dB re (20 uPa)/(1 uin/s)
    default: 2 dB re (20 uPa)/(1 uin/s)
    source: scl
  SAF: {title: Safety factor, unit: dB, default: 10 dB, min: 0 dB, source: scl}

formulas:
  L_p:
    title: Sound pressure level during a pass-by
    symbol: L_p
    expr: FDL + TIL[trackform = track] + TOC + TCF + LSR + BCF + BVR + C_floor + CTN + SAF
    unit: dB re 20 uPa
    decimals: 1
    source: scl
  L_max:
    title: A-weighted level during a pass-by
    symbol: L_{max}
    expr: db_sum(a_weighted(L_p, band) over band)
    unit: dB(A)
    decimals: 1
    source: fta
  L_option:
    title: A-weighted level during a pass-by, on each trackform
    symbol: L_{max,option}
    expr: db_sum(a_weighted(L_p - TIL[trackform = track] + TIL, band) over band)
    unit: dB(A)
    decimals: 1
    source: scl

examples:
  - title: 30 + 10 log 12 − 8 + 5 − 3 + 10 + 6 − 2 + 2 + 10 in one band, where the A-weighting is −16.1 dB
    axes: {band: [125], trackform: [direct, resilient]}
    with:
      FDL: [30 dB re 1 lbf/in^0.5]
      TIL: {direct: 0 dB, resilient: -8 dB}
      track: resilient
      TOC: 5 dB
      TCF: -3 dB
      LSR: 10 dB re 1 (uin/s)/(lbf/ft^0.5)
      BCF: 0 dB
      C_floor: -2 dB
    expect:
      L_p: 60.79 dB re 20 uPa
      L_max: 44.7 dB(A)
      L_option: {direct: 52.7 dB(A), resilient: 44.7 dB(A)}
