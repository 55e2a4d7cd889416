calcgraph: 1
title: A-weighted level by a single correction
description: >
  Sums a spectrum and takes off one figure in place of weighting each band. The FTA manual ties the figure to the
  peak of the spectrum: 20 dB where it is high, as in rock, 35 dB for a typical peak and 50 dB for a low one.

references:
  fta: US Federal Transit Administration, Transit Noise and Vibration Impact Assessment, May 2006

axes:
  band: {title: Band, symbol: f, unit: Hz}

inputs:
  L_p: {title: Sound pressure level in the band, unit: dB re 20 uPa, over: band}
  C_A: {title: Conversion to A-weighted noise, unit: dB, default: -20 dB, valid: [-50 dB, -20 dB], source: fta}

formulas:
  L_A:
    title: A-weighted level
    symbol: L_A
    expr: as_level(db_sum(L_p over band) + C_A, "dB(A)")
    unit: dB(A)
    decimals: 1
    source: fta

examples:
  - title: Two bands of 60 dB, which is 60 + 10 log 2 − 20
    axes: {band: [63, 125]}
    with:
      L_p: [60 dB re 20 uPa, 60 dB re 20 uPa]
    expect: {L_A: 43.010 dB(A)}
