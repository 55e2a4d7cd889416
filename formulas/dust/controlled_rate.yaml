calcgraph: 1
title: Controlled rate
description: What is left of an area source's emission once a control measure has removed its share.

references:
  ap42_introduction: US EPA, AP-42, fifth edition, Introduction, general equation for estimating emissions, January 1995

inputs:
  r_0: {title: Emission rate before control, unit: g/m^2/s, min: 0 g/m^2/s}
  C: {title: Control efficiency, unit: "%", min: 0 %, max: 100 %}

formulas:
  r:
    title: Controlled rate
    symbol: r_{ctl}
    expr: r_0 * (100 [%] - C)
    unit: g/m^2/s
    source: ap42_introduction

examples:
  - title: Wind erosion of ground that is watered every hour
    source: Tung Chung Line Extension EIA (MTR C1202)
    with: {r_0: 2.695E-06 g/m^2/s, C: 91.70 %}
    expect: {r: 2.237E-07 g/m^2/s}
