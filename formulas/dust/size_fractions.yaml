calcgraph: 1
title: Particle size fractions
description: >-
  The share of total suspended particulates (TSP) that is respirable (RSP, or PM10) and fine (FSP, or PM2.5).

references:
  ap42_sizes: US EPA, AP-42, fifth edition, Appendix B.2, Generalized Particle Size Distributions, page B.2-13

axes:
  pollutant: [TSP, RSP, FSP]

inputs:
  f_RSP:
    title: RSP as a share of TSP
    unit: "%"
    default: 51 %
    min: 0 %
    max: 100 %
    source: ap42_sizes
  f_FSP:
    title: FSP as a share of TSP
    unit: "%"
    default: 15 %
    min: 0 %
    max: 100 %
    source: ap42_sizes

formulas:
  f:
    title: Share of TSP
    symbol: f
    over: pollutant
    expr:
      TSP: 100 %
      RSP: f_RSP
      FSP: f_FSP
    unit: "%"
    decimals: 1
    source: Definition of the size fractions

checks:
  nested:
    title: The share of FSP does not exceed that of RSP
    expr: f_FSP <= f_RSP

examples:
  - title: The defaults, for mechanically generated dust from aggregate
    source: ap42_sizes
    expect:
      f: {TSP: 100 %, RSP: 51 %, FSP: 15 %}
