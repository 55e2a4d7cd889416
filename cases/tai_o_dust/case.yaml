calcgraph: 1
title: Construction dust emission rates
description: >-
  Emission rates of TSP, RSP and FSP from building the sewers, the sewage treatment works (STW) and the sewage
  pumping stations (SPS) at Tai O, with and without watering, recomputed from the inputs printed in the project's
  environmental impact assessment.

references:
  tai_o: Tai O sewerage works EIA, calculation of construction dust emission rates
  ap42_handling: US EPA, AP-42, section 13.2.4, Aggregate Handling and Storage Piles, November 2006
  hko: Hong Kong Observatory, Summary of Meteorological and Tidal Observations in Hong Kong 2014, Table 15

axes:
  kind: [sewer, STW and SPS, storage]
  scenario: [unmitigated, mitigated]
  pollutant: [TSP, RSP, FSP]
  soil: [driest, dampest]

inputs:
  A:
    title: Area of the site
    value: 6336 m^2
    source: tai_o
  rho:
    title: Density of the soil
    value: 2.5 Mg/m^3
    source: Project engineer
  U:
    title: Mean wind speed
    value: 5.05 m/s
    rounded: true
    source: Greatest yearly mean of grid cells (6,22), (7,22), (6,23) and (7,23)
  M:
    title: Moisture content of the soil
    over: soil
    value: {driest: 0.3 %, dampest: 1.1 %}
    source: ap42_handling
    note: The range given for stone quarries.
  C:
    title: Control efficiency of watering
    over: [scenario, pollutant]
    value:
      unmitigated: {TSP: 0 %, RSP: 0 %, FSP: 0 %}
      mitigated: {TSP: 90.0 %, RSP: 43.53 %, FSP: 40.00 %}
    source: tai_o
    note: The study takes the efficiencies for RSP and FSP from the US EPA's PM Calculator.
  angle:
    title: Angle of every source from north
    symbol: theta
    value: 0 deg
    source: Assumed, since the study prints none

tables:
  sources:
    title: Dust sources
    file: sources.csv
    axis: source
    source: tai_o
    note: The study prints no dimensions for SRC1, SRC2, SRC5 and SRC8.
    columns:
      kind: {title: Kind, one_of: kind}
      x: {title: Easting, symbol: x}
      y: {title: Northing, symbol: y}
      z: {title: Elevation, symbol: z}
      height: {title: Height, symbol: H, min: 0 m}
      x_side: {title: X side, symbol: L_x, min: 0 m}
      y_side: {title: Y side, symbol: L_y, min: 0 m}
      description: {title: Description}

use:
  size:
    pack: dust/size_fractions
  programme:
    pack: dust/programme_throughput
    with:
      volume: {value: 25000 m^3, source: tai_o}
      months: {value: 48 month, source: tai_o}
      days: {value: 26 day/month, source: Project engineer}
      hours: {value: 10 h/day, source: Project engineer}
      rho: rho
      Q_peak: {value: 6.958 Mg/h, source: Project engineer}
  drop:
    title: Emission factor for material handling
    pack: dust/material_handling
    with:
      U: U
      M: M[driest]
  handling:
    title: Material handling
    pack: dust/activity_rate
    with: {E: drop.E, Q: programme.Q, A: A, C: C}
  topsoil:
    title: Emission factor for excavation
    pack: dust/topsoil
    with: {f: size.f}
  excavation:
    title: Excavation
    pack: dust/activity_rate
    with: {E: topsoil.E, Q: programme.Q, A: A, C: C}
  wind:
    pack: dust/wind_erosion
    with: {f: size.f}
  needed:
    title: Moisture needed to control TSP
    pack: dust/moisture_ratio
    with:
      C: C[mitigated, TSP]
  achieved:
    title: Control of TSP achieved
    pack: dust/watering_moisture
    with: {ratio: needed.ratio}
  water:
    pack: dust/watering_intensity
    with: {A: A, rho: rho, M: M, ratio: needed.ratio}
  evaporation:
    pack: dust/evaporation
    with:
      daily: {value: 5.3 mm/day, source: hko}
      A: A
      A_pan: {value: 1.14 m^2, rounded: true, source: US Weather Bureau Class A pan}
  order:
    pack: dust/size_order
    with:
      r_TSP: day[TSP]
      r_RSP: day[RSP]
      r_FSP: day[FSP]
  hourly:
    pack: dust/working_hours
    with:
      r_work: r_work
      r_idle: r_idle
      start: {value: 7 h, source: Project engineer}
      end: {value: 17 h, source: Project engineer}

formulas:
  i_design:
    title: Watering intensity adopted
    section: Watering adopted
    expr: max(water.i over soil)
    unit: L/m^2
    digits: 3
    source: tai_o
  day:
    title: Rate in working hours
    symbol: r_{day}
    section: Emission rates of the sources
    when:
      - if: kind == "storage"
        then: handling.r
    otherwise: handling.r + excavation.r + wind.r
    unit: g/m^2/s
    source: tai_o
  r_work:
    title: Source rate in working hours
    section: Emission rates of the sources
    expr: day[kind = sources.kind]
    unit: g/m^2/s
  r_idle:
    title: Source rate outside working hours
    section: Emission rates of the sources
    over: source
    expr: wind.r
    unit: g/m^2/s

checks:
  dimensions_known:
    section: Checks on the assumptions
    title: Every source has its dimensions
    expr: max(sources.x_side * sources.y_side, 0 [m^2]) > 0 [m^2]
    severity: warning
    note: A source without dimensions counts here as having no area. It cannot be written as an area source for AERMOD.
  hours_agree:
    title: The working day is as long as the emission rates assume
    section: Checks on the assumptions
    expr: hourly.end - hourly.start == programme.hours * 1 [day]
    severity: warning

export:
  aermod:
    source: source
    x: sources.x
    y: sources.y
    z: sources.z
    height: sources.height
    x_side: sources.x_side
    y_side: sources.y_side
    angle: angle
    rate: hourly.base
    factors: hourly.factor

report:
  project: Tai O sewerage works EIA
  narrative: narrative.md
  results: [day, wind.r, i_design, evaporation.V]
  figures:
    sewer_rates:
      title: Emission rates of sewer works in working hours
      kind: bars
      values: day[sewer]
      along: pollutant

published:
  drop.E:
    value: {TSP: 0.0497, RSP: 0.0235, FSP: 0.0036}
    source: table (1), earth handling
  programme.V_mean: {value: 2.003 m^3/h, source: "tables (1) and (2), OA1"}
  programme.Q_mean: {value: 5.008 Mg/h, source: "tables (1) and (2), OA2"}
  handling.r_0:
    value: {TSP: 1.515E-05, RSP: 7.164E-06, FSP: 1.085E-06}
    source: table (1), unmitigated
  handling.r[mitigated]:
    value: {TSP: 1.515E-06, RSP: 4.046E-06, FSP: 6.509E-07}
    source: table (1), mitigated
  topsoil.E_TSP: {value: 0.049 kg/Mg, source: "table (2), E1 + E2"}
  topsoil.E:
    value: {RSP: 0.02499, FSP: 0.00735}
    source: table (2), emission by excavator
  excavation.r_0:
    value: {TSP: 1.495E-05, RSP: 7.623E-06, FSP: 2.242E-06}
    source: table (2), unmitigated
  excavation.r[mitigated]:
    value: {TSP: 1.495E-06, RSP: 4.305E-06, FSP: 1.345E-06}
    source: table (2), mitigated
  wind.E:
    value: {RSP: 0.4335, FSP: 0.1275}
    source: table (3), wind erosion
  wind.r:
    - value: {TSP: 2.695E-06, RSP: 1.375E-06, FSP: 4.043E-07}
      source: table (3), wind erosion
    - value: {TSP: 2.695E-06, RSP: 1.375E-06, FSP: 4.043E-07}
      source: the three summary tables, night-time
  day[sewer]:
    value:
      unmitigated: {TSP: 3.279E-05, RSP: 1.616E-05, FSP: 3.731E-06}
      mitigated: {TSP: 5.705E-06, RSP: 9.725E-06, FSP: 2.400E-06}
    source: summary table for sewer construction
  day["STW and SPS"]:
    value:
      unmitigated: {TSP: 3.279E-05, RSP: 1.616E-05, FSP: 3.731E-06}
      mitigated: {TSP: 5.705E-06, RSP: 9.725E-06, FSP: 2.400E-06}
    source: summary table for STW and SPS construction
  day[storage]:
    value:
      unmitigated: {TSP: 1.515E-05, RSP: 7.164E-06, FSP: 1.085E-06}
      mitigated: {TSP: 1.515E-06, RSP: 4.046E-06, FSP: 6.509E-07}
    source: summary table for the storage area
  needed.ratio: {value: 4.18, source: dust suppression efficiency}
  achieved.C: {value: 90 %, source: dust suppression efficiency}
  water.M_wet:
    value: {driest: 1.3 %, dampest: 4.6 %}
    source: dust suppression efficiency, controlled moisture content
  water.m_before:
    value: {driest: 317753 kg, dampest: 320324 kg}
    source: dust suppression efficiency, uncontrolled wet surface
  water.m_after:
    value: {driest: 320973 kg, dampest: 332075 kg}
    source: dust suppression efficiency, controlled wet surface
  water.i:
    value: {driest: 0.5 L/m^2, dampest: 1.9 L/m^2}
    source: dust suppression efficiency, water intensity
  evaporation.e: {value: 0.2 mm/h, source: evaporation rate}
  evaporation.V:
    - {value: 1225.5 L/h, source: "evaporation rate, water lost in an hour"}
    - {value: 1.226 m^3/h, source: "evaporation rate, water lost in an hour"}
  evaporation.i: {value: 0.2 L/m^2/h, source: "evaporation rate, water intensity"}
  r_work[unmitigated]:
    {file: published_unmitigated.csv, axis: source, across: pollutant, unit: g/m^2/s, source: "source table, unmitigated"}
  r_work[mitigated]:
    {file: published_mitigated.csv, axis: source, across: pollutant, unit: g/m^2/s, source: "source table, mitigated"}
  r_idle:
    {file: published_non_working.csv, axis: source, across: pollutant, unit: g/m^2/s, source: "source table, non-working hours"}
