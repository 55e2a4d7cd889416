calcgraph: 1
title: NO₂ inside the full noise enclosures on Tsuen Wan Road
description: >-
  The highest concentration of nitrogen dioxide inside full enclosures F1, F2 and F3, in normal and in congested
  traffic, recalculated from the inputs that the Tsuen Wan Bypass EIA prints.

references:
  tsuen_wan: Tsuen Wan Bypass, Widening of Tsuen Wan Road between Tsuen Tsing Interchange and Kwai Tsing Interchange and Associated Junction Improvement Works, Environmental Impact Assessment, Agreement No. CE 69/2001 (HY)
  traffic_review: Scott Wilson Ltd, Tsuen Wan Road Upgrading - Investigation, Final TIA Review Report, January 2007
  tpdm: Transport Department, Transport Planning and Design Manual, Hong Kong, 2004
  white: F. M. White, Fluid Mechanics, 5th edition, McGraw-Hill, 2003, figure 7.17 and table 7.3
  observatory: Hong Kong Observatory, Summary of Meteorological Observations in Hong Kong, 2006
  epd: Environmental Protection Department, Practice Note on Control of Air Pollution in Vehicle Tunnels, Hong Kong

axes:
  enclosure: {title: Enclosure, labels: [F1, F2, F3]}
  traffic: {title: Traffic, labels: [normal, congested]}
  road_section: {title: Road section, labels: [I, AB]}
  height: {title: Height above the road, unit: m, labels: [0, 3.8, 7.6]}

inputs:
  speed:
    title: Traffic speed
    symbol: V_c
    over: traffic
    value: {normal: 70 km/h, congested: 10 km/h}
    source: tsuen_wan

tables:
  enclosures:
    title: Enclosures and their traffic
    file: enclosures.csv
    axis: enclosure
    source: tsuen_wan
    columns:
      road_section: {title: Road section, one_of: road_section}
      length: {title: Length, symbol: L}
      width: {title: Width, symbol: W}
      height: {title: Height, symbol: H}
      lanes: {title: Lanes, symbol: n}
      flow: {title: Traffic flow, symbol: Q}
  vehicles:
    title: Vehicle classes
    file: vehicles.csv
    axis: vehicle
    source: tpdm
    columns:
      length: {title: Length, symbol: l}
      width: {title: Width, symbol: w}
      height: {title: Height, symbol: h}
      drag: {title: Drag coefficient, symbol: c_d, source: white}
  mix:
    title: Vehicle mix by road section
    symbol: p_{road}
    file: vehicle_mix.csv
    axis: vehicle
    across: road_section
    unit: "%"
    min: 0 %
    rounded: true
    source: traffic_review
  nox_factor:
    title: NOx emission factor
    symbol: e
    file: nox_emission_factors.csv
    axis: vehicle
    across: traffic
    unit: g/mile/veh
    source: EMFAC-HK, trunk road, as printed in the EIA
  points:
    title: Assessment points
    file: points.csv
    axis: point
    source: tsuen_wan
    note: The EIA captions T7 to T12 as F3 and T13 to T18 as F4, but uses them for F2 and F3.
    columns:
      enclosure: {title: Enclosure, one_of: enclosure}
      portal: {title: Portal}
  modelled_no2:
    title: Modelled NO₂ at the assessment points
    symbol: C_m
    file: modelled_no2.csv
    axis: point
    across: height
    unit: µg/m^3
    source: CALINE4 with portal emissions, as printed in the EIA

use:
  geometry:
    pack: tunnel/rectangular_section
    with: {width: enclosures.width, height: enclosures.height}
  fleet:
    pack: road/fleet_properties
    with:
      share: share
      length: vehicles.length
      width: vehicles.width
      height: vehicles.height
      drag: vehicles.drag
  free_flow:
    pack: road/vehicles_in_free_flow
    with:
      flow: enclosures.flow
      length: enclosures.length
      speed: speed[normal]
  queue:
    pack: road/vehicles_in_queue
    with:
      length: enclosures.length
      lanes: enclosures.lanes
      vehicle_length: fleet.mean_length
      gap: {value: 1.0 m, source: tsuen_wan}
      speed: speed[congested]
      flow: enclosures.flow
  nox:
    title: NOx emission
    pack: road/emission_rate
    with: {factor: nox_factor, share: share, flow: enclosures.flow, length: enclosures.length}
  no2:
    title: NO₂ emission
    pack: air/no2_from_nox
    with:
      nox: nox.rate
      fraction: {value: 12.5 %, source: tsuen_wan}
  air:
    pack: tunnel/piston_airflow
    with:
      length: enclosures.length
      A_T: geometry.A_T
      D: geometry.D
      N: N
      V_c: speed
      C_d: fleet.C_d
      A_c: fleet.A_c
      V_w: {value: 3.78 m/s, source: observatory}
  background:
    title: Background NO₂
    pack: air/highest_background
    with: {site: enclosure, modelled: modelled_no2, belongs_to: points.enclosure}
  inside:
    title: NO₂ inside the enclosure
    pack: air/enclosed_concentration
    with:
      rate: no2.rate
      velocity: air.V_T
      area: geometry.A_T
      background: background.highest
      criterion: {title: "Tunnel guideline for NO₂, 5-minute mean", value: 1800 µg/m^3, source: epd}

formulas:
  share:
    title: Share of the traffic
    symbol: p
    expr: mix[road_section = enclosures.road_section]
    unit: "%"
    decimals: 0
    section: Properties of the mean vehicle
  N:
    title: Vehicles in the enclosure
    over: traffic
    expr:
      normal: free_flow.N
      congested: queue.N
    unit: 1
    section: Airflow driven by traffic

report:
  project: Tsuen Wan Bypass, Agreement No. CE 69/2001 (HY)
  for_each: [enclosure, traffic]
  results: [air.V_T, inside.increment, background.highest, inside.total]
