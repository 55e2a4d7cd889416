calcgraph: 1
title: Heavy construction
description: >-
  Dust from a construction site taken as a whole, in proportion to its area. A month's emission is released
  during the working hours of that month.

references:
  ap42_construction: US EPA, AP-42, section 13.2.3.3, Heavy Construction Operations, January 1995

inputs:
  E_0:
    title: TSP emission factor for heavy construction
    symbol: E_{con,0}
    unit: short_ton/acre/month
    default: 1.2 short_ton/acre/month
    min: 0 short_ton/acre/month
    source: ap42_construction
  days:
    title: Days of activity in a month
    symbol: n_{month}
    unit: day/month
    default: 30 day/month
    min: 1 day/month
    max: 31 day/month
    source: ap42_construction
  hours:
    title: Working hours in a day
    symbol: n_{day}
    unit: h/day
    min: 0 h/day
    max: 24 h/day
  active:
    title: Share of the area that is being worked
    symbol: a
    unit: "%"
    default: 100 %
    min: 0 %
    max: 100 %
  C:
    title: Control efficiency
    unit: "%"
    default: 0 %
    min: 0 %
    max: 100 %
  f:
    title: Share of TSP
    unit: "%"
    default: 100 %
    min: 0 %
    max: 100 %

formulas:
  E:
    title: TSP emission factor in metric units
    symbol: E_{con}
    expr: E_0
    unit: Mg/hectare/month
    source: ap42_construction
  E_day:
    title: TSP emitted in a working day, after control
    symbol: E_{con,day}
    expr: active * E * (100 [%] - C) / days
    unit: g/m^2/day
    source: ap42_construction
  r:
    title: Rate of heavy construction
    symbol: r_{con}
    expr: f * E_day / hours
    unit: g/m^2/s
    source: ap42_construction

examples:
  - title: A site watered every hour
    source: Tung Chung Line Extension EIA (MTR C1202)
    with: {hours: 12 h/day, C: 91.70 %}
    expect: {E: 2.69 Mg/hectare/month, E_day: 7.442E-01 g/m^2/day, r: 1.723E-05 g/m^2/s}
