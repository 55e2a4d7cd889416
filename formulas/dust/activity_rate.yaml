calcgraph: 1
title: Emission rate from throughput
description: The emission rate of an area source whose dust is in proportion to the mass of material that it handles.

references:
  ap42_introduction: US EPA, AP-42, fifth edition, Introduction, general equation for estimating emissions, January 1995

inputs:
  E: {title: Emission factor, unit: kg/Mg, min: 0 kg/Mg}
  Q: {title: Throughput, unit: Mg/h, min: 0 Mg/h}
  A: {title: Area of the source, unit: m^2, min: 0 m^2}
  C: {title: Control efficiency, unit: "%", default: 0 %, min: 0 %, max: 100 %}

formulas:
  r_0:
    title: Uncontrolled rate
    symbol: r_0
    expr: E * Q / A
    unit: g/m^2/s
    source: ap42_introduction
  r:
    title: Controlled rate
    symbol: r
    expr: r_0 * (100 [%] - C)
    unit: g/m^2/s
    source: ap42_introduction

examples:
  - title: TSP from an excavator
    source: Tai O sewerage works EIA
    with: {E: 0.049 kg/Mg, Q: 6.958 Mg/h, A: 6336 m^2, C: 90.0 %}
    expect: {r_0: 1.495E-05 g/m^2/s, r: 1.495E-06 g/m^2/s}
