calcgraph: 1
title: Cumulative effect of neighbouring sites
description: >
  What other works at the same time add to a site's own level. Their level is N/A where there are none.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10

inputs:
  L_site: {title: Level from the site, unit: dB(A)}
  L_other: {title: Level from neighbouring sites, unit: dB(A)}

formulas:
  L_cum:
    title: Cumulative level
    symbol: L_{cum}
    expr: db_sum(L_site, L_other)
    unit: dB(A)
    decimals: 1
    source: scl
  C_cum:
    title: Cumulative effect
    symbol: C_{cum}
    expr: L_cum - L_site
    unit: dB
    decimals: 1
    source: scl

examples:
  - title: A neighbour 10 dB quieter adds 10 log 1.1
    with: {L_site: 50 dB(A), L_other: 40 dB(A)}
    expect: {C_cum: 0.414 dB, L_cum: 50.414 dB(A)}
  - title: No neighbour
    with: {L_site: 50 dB(A), L_other: N/A}
    expect: {C_cum: 0.000 dB}
