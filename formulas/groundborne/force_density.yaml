calcgraph: 1
title: Force density of a train
description: >
  Puts a measured force density level on the reference that the line source response needs, and corrects it from the
  speed of the measurement to the speed of the train. A level per root inch is 10.8 dB higher per root foot.

references:
  fta: US Federal Transit Administration, Transit Noise and Vibration Impact Assessment, May 2006

inputs:
  FDL_ref: {title: Measured force density level, unit: dB re 1 lbf/ft^0.5, decimals: 1}
  V_ref: {title: Speed of the measurement, unit: km/h, min: 0 km/h}
  V: {title: Train speed, unit: km/h, min: 0 km/h}

formulas:
  C_speed:
    title: Speed correction to the force density level
    symbol: ΔFDL
    expr: 20 [dB] * log10(V / V_ref)
    unit: dB
    decimals: 1
    source: fta
  FDL:
    title: Force density level at the train's speed
    symbol: FDL
    expr: FDL_ref + C_speed
    unit: dB re 1 lbf/ft^0.5
    decimals: 1
    source: fta

examples:
  - title: Twice the speed is 20 log 2, and root inches to root feet is 10 log 12
    with: {FDL_ref: 30 dB re 1 lbf/in^0.5, V_ref: 40 km/h, V: 80 km/h}
    expect: {C_speed: 6.021 dB, FDL: 46.812 dB re 1 lbf/ft^0.5}
