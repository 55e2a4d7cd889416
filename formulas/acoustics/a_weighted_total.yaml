calcgraph: 1
title: A-weighted level of a spectrum
description: >
  Weights each octave or one-third octave band of a sound pressure spectrum, and sums the bands by energy.

references:
  iec: IEC 61672-1, Electroacoustics, Sound level meters, Part 1

axes:
  band: {title: Band, symbol: f, unit: Hz}

inputs:
  L_p: {title: Sound pressure level in the band, unit: dB re 20 uPa, over: band}

formulas:
  C_A:
    title: A-weighting
    symbol: C_A
    expr: a_weighting(band)
    unit: dB
    decimals: 1
    source: iec
  L_A:
    title: A-weighted level
    symbol: L_A
    expr: db_sum(as_level(L_p + C_A, "dB(A)") over band)
    unit: dB(A)
    decimals: 1
    source: iec

examples:
  - title: The standard's weightings, on a spectrum that they make flat at 40 dB, so that six bands give 40 + 10 log 6
    source: iec
    axes: {band: [16, 31.5, 63, 125, 250, 500]}
    with:
      L_p: {unit: dB re 20 uPa, value: [96.7, 79.4, 66.2, 56.1, 48.6, 43.2]}
    expect:
      C_A: [-56.7 dB, -39.4 dB, -26.2 dB, -16.1 dB, -8.6 dB, -3.2 dB]
      L_A: 47.8 dB(A)
