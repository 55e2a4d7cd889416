calcgraph: 1
title: Ground-borne noise from construction
description: >
  The sound pressure level in a room, from the vibration level of the source and the corrections along its path. The
  conversion to noise carries both its references, so a source level on another reference is converted first.

references:
  scl: MTR Corporation, Shatin to Central Link (Hung Hom to Admiralty) Environmental Impact Assessment, chapter 10

inputs:
  L_v: {title: Vibration level at the reference distance, symbol: "L_{v,rms}", unit: dB re 1e-9 m/s}
  C_dist: {title: Distance attenuation, unit: dB}
  C_damping: {title: Damping loss, unit: dB, max: 0 dB}
  C_building: {title: Coupling loss into the building, unit: dB}
  C_floor: {title: Floor-to-floor attenuation, unit: dB, max: 0 dB}
  C_multi: {title: Increase for multiple sources, unit: dB, default: 0 dB, source: One source}
  C_noise:
    title: Conversion from floor vibration to noise
    unit: dB re (20 uPa)/(1e-9 m/s)
    default: -27 dB re (20 uPa)/(1e-9 m/s)
    source: scl

formulas:
  L_p:
    title: Sound pressure level in the room
    symbol: L_p
    expr: L_v + C_dist + C_damping + C_building + C_floor + C_noise + C_multi
    unit: dB re 20 uPa
    decimals: 1
    source: scl

examples:
  - title: 110 − 20 − 3 − 10 − 2 − 27 + 3
    with: {L_v: 110 dB re 1e-9 m/s, C_dist: -20 dB, C_damping: -3 dB, C_building: -10 dB, C_floor: -2 dB, C_multi: 3 dB}
    expect: {L_p: 51.00 dB re 20 uPa}
  - title: A source level re 1 µin/s gains 20 log 25.4
    with: {L_v: 80 dB re 1 uin/s, C_dist: 0 dB, C_damping: 0 dB, C_building: 0 dB, C_floor: 0 dB}
    expect: {L_p: 81.10 dB re 20 uPa}
