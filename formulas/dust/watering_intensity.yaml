calcgraph: 1
title: Watering intensity
description: >-
  The water that raises the moisture content of a surface layer by a given ratio. Moisture content is taken as a
  share of the wet mass.

references:
  fitz: Fitz and Bumiller, Evaluation of Watering to Control Dust in High Winds, Journal of the Air & Waste Management Association, 2000
  tung_chung: Tung Chung Line Extension EIA (MTR C1202), calculation of construction dust emission rates

inputs:
  A: {title: Area watered, unit: m^2, min: 0 m^2}
  rho: {title: Dry density of the material, unit: kg/m^3, min: 0 kg/m^3}
  M: {title: Moisture content before watering, unit: "%", min: 0 %, max: 100 %}
  ratio: {title: Ratio of watered to unwatered moisture content, symbol: R, unit: 1, min: 1}
  depth: {title: Depth to which the water penetrates, symbol: h, unit: m, default: 0.02 m, min: 0 m, source: fitz}
  rho_w: {title: Density of water, unit: kg/L, default: 1 kg/L, min: 0 kg/L, source: Fresh water}

formulas:
  M_wet:
    title: Moisture content after watering
    symbol: M_{wet}
    expr: ratio * M
    unit: "%"
    max: 100 %
    source: Mass balance of the surface layer
  m_before:
    title: Mass of the surface layer before watering
    symbol: m_0
    expr: A * rho * depth / (100 [%] - M)
    unit: kg
    source: Mass balance of the surface layer
  m_after:
    title: Mass of the surface layer after watering
    symbol: m_{wet}
    expr: A * rho * depth / (100 [%] - M_wet)
    unit: kg
    source: Mass balance of the surface layer
  i:
    title: Water needed in each application
    symbol: i_{wet}
    expr: (m_after - m_before) / (rho_w * A)
    unit: L/m^2
    digits: 3
    source: Mass balance of the surface layer

examples:
  - title: A stockpile watered to 50 % control
    source: tung_chung
    with: {A: 676 m^2, rho: 1700 kg/m^3, M: 2 %, ratio: 1.6667}
    expect: {M_wet: 3.33 %, m_before: 23453 kg, m_after: 23777 kg, i: 0.5 L/m^2}
