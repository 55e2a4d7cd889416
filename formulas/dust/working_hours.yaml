calcgraph: 1
title: Working and non-working hours
description: >-
  A source's emission rate in each hour of the day, and the same as a base rate with 24 factors for a dispersion
  model. Hour n ends at n:00, so work from 07:00 to 19:00 fills hours 8 to 19. An hour that is partly worked takes
  each rate in proportion, and work that ends earlier in the day than it starts runs through midnight.

references:
  aermod: US EPA, User's Guide for the AMS/EPA Regulatory Model (AERMOD), keyword EMISFACT with HROFDY

axes:
  hour: {title: Hour ending, symbol: t, unit: h, from: 1, to: 24, count: 24}

inputs:
  r_work: {title: Emission rate in working hours, unit: g/m^2/s, min: 0 g/m^2/s}
  r_idle: {title: Emission rate outside working hours, unit: g/m^2/s, min: 0 g/m^2/s}
  start: {title: Time at which work starts, symbol: "t_{start}", unit: h, min: 0 h, max: 24 h}
  end: {title: Time at which work ends, symbol: "t_{end}", unit: h, min: 0 h, max: 24 h}

formulas:
  worked:
    title: Share of the hour that is worked
    symbol: w
    when:
      - if: start <= end
        then: max(min(hour, end) - max(hour - 1 [h], start), 0 [h]) / 1 [h]
    otherwise: 1 - max(min(hour, start) - max(hour - 1 [h], end), 0 [h]) / 1 [h]
    unit: 1
    decimals: 2
    source: aermod
  r:
    title: Hourly emission rate
    symbol: r_{hour}
    expr: worked * r_work + (1 - worked) * r_idle
    unit: g/m^2/s
    source: aermod
  base:
    title: Base emission rate
    symbol: r_{base}
    expr: max(r_work, r_idle)
    unit: g/m^2/s
    source: aermod
  factor:
    title: Hourly factor
    symbol: F
    when:
      - if: base > 0 [g/m^2/s]
        then: r / base
    otherwise: 0
    unit: 1
    source: aermod

examples:
  - title: Heavy construction by day and wind erosion by night
    source: Tung Chung Line Extension EIA (MTR C1202)
    with: {r_work: 1.723E-05 g/m^2/s, r_idle: 2.695E-06 g/m^2/s, start: 7 h, end: 19 h}
    expect:
      base: 1.723E-05 g/m^2/s
      r[7]: 2.695E-06 g/m^2/s
      r[8]: 1.723E-05 g/m^2/s
      r[19]: 1.723E-05 g/m^2/s
      r[20]: 2.695E-06 g/m^2/s
  - title: A night shift from 22:30 to 06:00
    with: {r_work: 4E-06 g/m^2/s, r_idle: 0 g/m^2/s, start: 22.5 h, end: 6 h}
    expect:
      factor[22]: 0.000
      factor[23]: 0.500
      factor[6]: 1.000
      factor[7]: 0.000
  - title: A source that emits only outside working hours
    with: {r_work: 0 g/m^2/s, r_idle: 2E-06 g/m^2/s, start: 7 h, end: 19 h}
    expect:
      factor[7]: 1.000
      factor[8]: 0.000
