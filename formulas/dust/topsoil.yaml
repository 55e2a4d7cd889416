calcgraph: 1
title: Topsoil removal and unloading
description: Dust from digging soil and unloading it, by the factors measured for scrapers at surface mines.

references:
  ap42_mining: US EPA, AP-42, section 11.9, Western Surface Coal Mining, Table 11.9-4, July 1998

inputs:
  E_unloading:
    title: TSP emission factor for unloading topsoil
    symbol: E_1
    unit: kg/Mg
    default: 0.02 kg/Mg
    min: 0 kg/Mg
    source: ap42_mining
  E_removal:
    title: TSP emission factor for removing topsoil
    symbol: E_2
    unit: kg/Mg
    default: 0.029 kg/Mg
    min: 0 kg/Mg
    source: ap42_mining
  f:
    title: Share of TSP
    unit: "%"
    default: 100 %
    min: 0 %
    max: 100 %

formulas:
  E_TSP:
    title: TSP emission factor for removal and unloading together
    symbol: E_{soil,0}
    expr: E_unloading + E_removal
    unit: kg/Mg
    source: ap42_mining
  E:
    title: Emission factor for removal and unloading
    symbol: E_{soil}
    expr: f * E_TSP
    unit: kg/Mg
    source: ap42_mining

examples:
  - title: RSP from an excavator
    source: Tai O sewerage works EIA
    with: {f: 51 %}
    expect: {E_TSP: 0.049 kg/Mg, E: 0.02499 kg/Mg}
