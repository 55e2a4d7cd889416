calcgraph: 1
title: Standard deviation of wind direction
description: >-
  The standard deviation of the horizontal wind direction in each Pasquill stability class, which CALINE4 takes as an
  input. The values for a reference roughness length of 15 cm are scaled by the fifth root of the site's roughness.

references:
  irwin: "J. S. Irwin, Dispersion Estimate Suggestion #8: Estimation of Pasquill Stability Categories, US EPA, Research Triangle Park, 1980"
  so_kwun_po: Improvement to So Kwun Po Interchange, Environmental Impact Assessment, Agreement No. CE 1/2021 (HY), Appendix 3.7

axes:
  stability: {title: Pasquill class, labels: [A, B, C, D, E, F]}

inputs:
  z_0: {title: Roughness length, symbol: z_0, unit: cm, min: 0 cm}
  reference_spread:
    title: Standard deviation at 15 cm roughness
    symbol: sigma_{ref}
    over: stability
    unit: deg
    default: {A: 22.5, B: 22.5, C: 17.5, D: 12.5, E: 7.5, F: 3.8}
    min: 0 deg
    source: irwin

formulas:
  factor:
    title: Roughness correction
    symbol: k_z
    expr: (z_0 / 15 [cm])^0.2
    unit: 1
    source: irwin
  sigma_theta:
    title: Standard deviation of wind direction
    symbol: sigma_theta
    expr: reference_spread * factor
    unit: deg
    source: irwin
    decimals: 1

examples:
  - title: PATH grid 35_52
    source: so_kwun_po
    with: {z_0: 159 cm}
    expect:
      sigma_theta: {A: 36.1 deg, B: 36.1 deg, C: 28.1 deg, D: 20.0 deg, E: 12.0 deg, F: 6.1 deg}
  - title: Thirty-two times the reference roughness doubles the spread
    with: {z_0: 4.8 m}
    expect:
      factor: 2.000000
      sigma_theta[D]: 25.0000 deg
