calcgraph: 1
title: Line source response from a point source response
description: >
  A train is a line of incoherent point forces, centred on the receiver. The point source response of the receiver's
  ground is interpolated, in decibels, at the slant distance of 201 points along the train, at shares u of its
  length, and its square is integrated by the trapezoid rule. The table must reach from the nearest point of the
  track to the ends of the train.

references:
  fta: US Federal Transit Administration, Transit Noise and Vibration Impact Assessment, May 2006

axes:
  ground:
  distance: {unit: m}
  u: {title: Place along the train, unit: 1, from: -0.5, to: 0.5, count: 201, private: true}

inputs:
  PSR: {title: Point source response, unit: dB re 1 (uin/s)/(lbf), over: [ground, distance]}
  medium: {title: Ground at the receiver, one_of: ground}
  s: {title: Setback from the track, unit: m, min: 0 m}
  d: {title: Depth to the top of the rail, unit: m, min: 0 m}
  l: {title: Train length, unit: m, min: 0 m}

formulas:
  D:
    title: Least distance to the track
    symbol: D
    expr: sqrt(d^2 + s^2)
    unit: m
    decimals: 1
    source: Geometry
  LSR:
    title: Line source response
    symbol: LSR
    expr: >-
      level(sqrt(l * integral(amplitude(interp(sqrt(D^2 + (u * l)^2), PSR[ground = medium] over distance))^2 over u)),
      1 [(uin/s)/(lbf/ft^0.5)])
    unit: dB re 1 (uin/s)/(lbf/ft^0.5)
    decimals: 1
    source: fta

checks:
  resolved:
    title: The integral has enough points
    expr: l / 200 <= D
    severity: warning

examples:
  - title: A response of 10 dB at every distance, along 100 ft, which is 10 + 10 log 100
    axes: {ground: [rock], distance: [5, 50]}
    with:
      PSR: {unit: dB re 1 (uin/s)/(lbf), value: [[10, 10]]}
      medium: rock
      s: 8 m
      d: 6 m
      l: 100 ft
    expect: {LSR: 30.000 dB re 1 (uin/s)/(lbf/ft^0.5)}
  - title: A response of (100 m)/r integrates to (100 m)² (2/D) atan(l/2D), which is 100π m
    axes: {ground: [rock], distance: [50, 55, 60, 65, 71]}
    with:
      PSR: {unit: dB re 1 (uin/s)/(lbf), value: [[6.021, 5.193, 4.437, 3.742, 2.975]]}
      medium: rock
      s: 40 m
      d: 30 m
      l: 100 m
    expect: {LSR: 30.1 dB re 1 (uin/s)/(lbf/ft^0.5)}
