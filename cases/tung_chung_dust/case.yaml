calcgraph: 1
title: Construction dust emission rates
description: >-
  Emission rates of TSP, RSP and FSP from the worksites and the barging facility of the Tung Chung Line Extension,
  with the watering that they rely on, recomputed from the inputs printed in the project's environmental impact
  assessment.

references:
  tung_chung: Tung Chung Line Extension EIA (MTR C1202), calculation of construction dust emission rates
  ckr: Central Kowloon Route EIA (AEIAR-171/2013) and the variation of its environmental permit
  sizes: Approved EIA, register no. AEIAR-185/2014, Appendix 5.2.3
  ap42_handling: US EPA, AP-42, section 13.2.4, Aggregate Handling and Storage Piles, November 2006

axes:
  pollutant: [TSP, RSP, FSP]
  facility: [unloading point, stockpile]
  kind: [worksite, stockpile, unloading point, barge deck]

inputs:
  k_TSP:
    title: Particle size multiplier for TSP
    value: 0.74
    source: ap42_handling
  U:
    title: Mean wind speed
    value: 3.72 m/s
    rounded: true
    source: PATH model, grid 17_31
  M:
    title: Moisture content of the soil
    value: 2 %
    source: Assumed, below the 3.6 to 50 % measured on site
  C_site:
    title: Control efficiency adopted for watering every hour
    value: 91.70 %
    source: tung_chung
  C_barging:
    title: Control efficiency at the barging facility
    symbol: C_{barge}
    over: facility
    value: {unloading point: 50 %, stockpile: 50 %}
    source: ckr
    note: The unloading points have a roof, three sides and water sprays. The stockpile is watered every hour.
  z:
    title: Ground elevation of every source
    value: 0 m
    source: Assumed, since the study prints none

tables:
  sources:
    title: Dust sources
    file: sources.csv
    axis: source
    source: tung_chung
    columns:
      kind: {title: Kind, one_of: kind}
      x: {title: Easting, symbol: x}
      y: {title: Northing, symbol: y}
      x_side: {title: X side, symbol: L_x, min: 0 m}
      y_side: {title: Y side, symbol: L_y, min: 0 m}
      height: {title: Height, symbol: H, min: 0 m}
      angle: {title: Angle, symbol: theta}
      start: {title: Start, symbol: "t_{start}"}
      end: {title: End, symbol: "t_{end}"}

use:
  size:
    pack: dust/size_fractions
    with:
      f_RSP: {value: 47.3 %, source: sizes}
      f_FSP: {value: 7.2 %, source: sizes}
  site_watering:
    title: Watering of the worksites
    pack: dust/watering_traffic
    with:
      evaporation: {value: 1227.3 mm, source: Hong Kong Observatory}
      d: {value: 66 1/h, source: Project engineer}
      t: {value: 1 h, source: tung_chung}
      i: {value: 1.5 L/m^2, source: tung_chung}
  construction:
    pack: dust/heavy_construction
    with:
      hours: {value: 12 h/day, source: tung_chung}
      active: {value: 100 %, source: tung_chung}
      C: C_site
      f: size.f
  wind:
    pack: dust/wind_erosion
    with:
      exposed: {value: 100 %, source: tung_chung}
      f: size.f
  watered_wind:
    title: Watered ground
    pack: dust/controlled_rate
    with: {r_0: wind.r, C: C_site}
  handling:
    title: Emission factor for material handling
    pack: dust/material_handling
    with: {k: k_TSP * size.f, U: U, M: M}
  tipping:
    title: Throughput of the barging facility
    pack: dust/truck_throughput
    with:
      trucks: {over: facility, value: [33 1/h, 10 1/h], source: Project engineer}
      load: {value: 11 tonne, source: Project engineer}
      length: {over: facility, value: [1 m, 26 m], source: Central Kowloon Route permit; project engineer}
      width: {over: facility, value: [1 m, 26 m], source: Central Kowloon Route permit; project engineer}
  barging:
    title: Barging facility
    pack: dust/activity_rate
    with: {E: handling.E, Q: tipping.Q, A: tipping.A, C: C_barging}
  needed:
    title: Moisture needed in the stockpile
    pack: dust/moisture_ratio
    with:
      C: C_barging[stockpile]
  achieved:
    title: Control achieved at the stockpile
    pack: dust/watering_moisture
    with: {ratio: needed.ratio}
  water:
    title: Watering of the stockpile
    pack: dust/watering_intensity
    with:
      A: tipping.A[stockpile]
      rho: {value: 1700 kg/m^3, source: tung_chung}
      M: M
      ratio: needed.ratio
  hourly:
    pack: dust/working_hours
    with: {r_work: r_work, r_idle: r_idle, start: sources.start, end: sources.end}

formulas:
  day:
    title: Rate in working hours
    symbol: r_{day}
    section: Emission rates of the sources
    over: kind
    expr:
      worksite: construction.r
      stockpile: barging.r[stockpile] + watered_wind.r
      unloading point: barging.r["unloading point"]
      barge deck: wind.r
    unit: g/m^2/s
    source: tung_chung
  night:
    title: Rate outside working hours
    symbol: r_{night}
    section: Emission rates of the sources
    over: kind
    expr:
      worksite: wind.r
      stockpile: wind.r
      unloading point: 0 g/m^2/s
      barge deck: wind.r
    unit: g/m^2/s
    source: tung_chung
  r_work:
    title: Source rate in working hours
    section: Emission rates of the sources
    expr: day[kind = sources.kind]
    unit: g/m^2/s
  r_idle:
    title: Source rate outside working hours
    section: Emission rates of the sources
    expr: night[kind = sources.kind]
    unit: g/m^2/s

checks:
  watering_suffices:
    section: Checks on the assumptions
    title: Watering gives the adopted efficiency, to the nearest 0.1 %
    expr: round(site_watering.C, 0.1 [%]) >= C_site
  hours_agree:
    title: The working day is as long as the emission rates assume
    section: Checks on the assumptions
    expr: sources.end - sources.start == construction.hours * 1 [day]
    severity: warning

export:
  aermod:
    source: source
    x: sources.x
    y: sources.y
    z: z
    height: sources.height
    x_side: sources.x_side
    y_side: sources.y_side
    angle: sources.angle
    rate: hourly.base
    factors: hourly.factor

report:
  project: Tung Chung Line Extension EIA
  narrative: narrative.md
  results: [day, night, site_watering.C, water.i]
  figures:
    worksite_day:
      title: Emission rate of a worksite through the day
      kind: lines
      values: hourly.r[TE1_001]
      along: hour

published:
  construction.E: {value: 2.69 Mg/hectare/month, source: "page 1, heavy construction"}
  construction.E_day: {value: 7.442E-01 g/m^2/day, source: "page 1, heavy construction"}
  construction.r:
    value: {TSP: 1.723E-05, RSP: 8.149E-06, FSP: 1.240E-06}
    source: page 1, heavy construction
  wind.E_day[TSP]: {value: 0.2329 g/m^2/day, source: "page 1, wind erosion"}
  wind.r:
    value: {TSP: 2.695E-06, RSP: 1.275E-06, FSP: 1.941E-07}
    source: page 1, wind erosion in non-working hours
  watered_wind.r:
    - value: {TSP: 2.237E-07, RSP: 1.058E-07, FSP: 1.611E-08}
      source: page 1, wind erosion in working hours
    - value: {TSP: 2.237E-07, RSP: 1.058E-07, FSP: 1.611E-08}
      source: page 5, BP_SP, wind erosion in working hours
  handling.E[TSP]: {value: 2.340E-03 kg/Mg, source: "page 2, emission factor"}
  tipping.Q:
    value: {unloading point: 363 tonne/h, stockpile: 110 tonne/h}
    source: page 2, totals
  tipping.A:
    value: {unloading point: 1 m^2, stockpile: 676 m^2}
    source: page 2, areas
  barging.r["unloading point"]:
    - value: {TSP: 1.180E-01, RSP: 5.580E-02, FSP: 8.494E-03}
      source: page 2, unloading point
    - value: {TSP: 0.1179714122}
      source: page 2, unloading point, beside the rounded rate
  barging.r[stockpile]:
    - value: {TSP: 5.288E-05, RSP: 2.501E-05, FSP: 3.808E-06}
      source: page 2, stockpile area
    - value: {TSP: 0.0000528830}
      source: page 2, stockpile area, beside the rounded rate
    - value: {TSP: 5.288E-05, RSP: 2.501E-05, FSP: 3.808E-06}
      source: page 5, BP_SP, stockpiling
  site_watering.e: {value: 48.3189 inch, source: "page 3, note 1"}
  site_watering.p: {value: 0.23676 mm/h, source: "page 3, exposed construction area"}
  site_watering.C: {value: 91.7 %, source: "page 3, exposed construction area"}
  needed.ratio: {value: 1.67, source: "page 3, stockpile area"}
  achieved.C: {value: 50 %, source: "page 3, stockpile area"}
  water.M_wet:
    - {value: 3.33 %, source: "page 3, watering intensity"}
    - {value: 3.3 %, source: "page 3, as 0.033 in the mass of the watered surface"}
  water.m_before: {value: 23453 kg, source: "page 3, watering intensity"}
  water.m_after: {value: 23777 kg, source: "page 3, watering intensity"}
  water.i: {value: 0.5 L/m^2, source: "page 3, watering intensity, for each hourly application"}
  r_work:
    - {file: published_working.csv, axis: source, across: pollutant, unit: g/m^2/s, source: "page 4, heavy construction"}
    - value:
        BP_LUPE: {TSP: 1.180E-01, RSP: 5.580E-02, FSP: 8.494E-03}
        BP_LUPW: {TSP: 1.180E-01, RSP: 5.580E-02, FSP: 8.494E-03}
        BP_BDE: {TSP: 2.695E-06, RSP: 1.275E-06, FSP: 1.941E-07}
        BP_BDW: {TSP: 2.695E-06, RSP: 1.275E-06, FSP: 1.941E-07}
      source: page 5, working hours
  r_idle:
    - {file: published_non_working.csv, axis: source, across: pollutant, unit: g/m^2/s, source: "page 4, wind erosion"}
    - value:
        BP_SP: {TSP: 2.695E-06, RSP: 1.275E-06, FSP: 1.941E-07}
        BP_BDE: {TSP: 2.695E-06, RSP: 1.275E-06, FSP: 1.941E-07}
        BP_BDW: {TSP: 2.695E-06, RSP: 1.275E-06, FSP: 1.941E-07}
      source: page 5, non-working hours
