calcgraph: 1
title: Wind erosion
description: Dust blown from exposed ground. The yearly emission is spread evenly over every hour of the year.

references:
  ap42_mining: US EPA, AP-42, section 11.9, Western Surface Coal Mining, Table 11.9-4, July 1998

inputs:
  E_TSP:
    title: TSP emission factor for wind erosion
    symbol: E_{wind,0}
    unit: Mg/hectare/year
    default: 0.85 Mg/hectare/year
    min: 0 Mg/hectare/year
    source: ap42_mining
  days:
    title: Days in a year
    symbol: n_{year}
    unit: day/year
    default: 365 day/year
    min: 1 day/year
    max: 366 day/year
    source: Calendar year
  exposed:
    title: Share of the area that is exposed
    symbol: a_{wind}
    unit: "%"
    default: 100 %
    min: 0 %
    max: 100 %
    source: The whole area, as the worst case
  f:
    title: Share of TSP
    unit: "%"
    default: 100 %
    min: 0 %
    max: 100 %

formulas:
  E:
    title: Emission factor for wind erosion
    symbol: E_{wind}
    expr: f * E_TSP
    unit: Mg/hectare/year
    source: ap42_mining
  E_day:
    title: Wind erosion in a day
    symbol: E_{wind,day}
    expr: E / days
    unit: g/m^2/day
    source: ap42_mining
  r:
    title: Rate of wind erosion
    symbol: r_{wind}
    expr: exposed * E_day
    unit: g/m^2/s
    source: ap42_mining

examples:
  - title: TSP
    source: Tung Chung Line Extension EIA (MTR C1202)
    expect: {E_day: 0.2329 g/m^2/day, r: 2.695E-06 g/m^2/s}
  - title: RSP
    source: Tai O sewerage works EIA
    with: {f: 51 %}
    expect: {E: 0.4335 Mg/hectare/year, r: 1.375E-06 g/m^2/s}
