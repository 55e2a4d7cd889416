calcgraph: 1
title: Order of the size fractions
description: >-
  FSP is part of RSP, and RSP is part of TSP, so their emission rates must rise in that order. Control efficiencies
  taken from a different source for each fraction can break it. A fraction that is not given is not compared.

references:
  ap42_sizes: US EPA, AP-42, fifth edition, Appendix B.2, Generalized Particle Size Distributions, page B.2-13

inputs:
  r_TSP: {title: Emission rate of TSP, unit: g/m^2/s, default: N/A, min: 0 g/m^2/s}
  r_RSP: {title: Emission rate of RSP, unit: g/m^2/s, default: N/A, min: 0 g/m^2/s}
  r_FSP: {title: Emission rate of FSP, unit: g/m^2/s, default: N/A, min: 0 g/m^2/s}

checks:
  RSP_within_TSP:
    title: RSP does not exceed TSP
    expr: r_RSP <= r_TSP
    severity: warning
    source: ap42_sizes
  FSP_within_RSP:
    title: FSP does not exceed RSP
    expr: r_FSP <= r_RSP
    severity: warning
    source: ap42_sizes

examples:
  - title: Sewer works, mitigated
    source: Tai O sewerage works EIA
    with: {r_TSP: 5.705E-06 g/m^2/s, r_RSP: 9.725E-06 g/m^2/s, r_FSP: 2.400E-06 g/m^2/s}
    expect: {RSP_within_TSP: no, FSP_within_RSP: yes}
