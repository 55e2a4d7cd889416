calcgraph: 1
title: One enclosure, for many scenarios
inputs:
  length: {unit: m}
  width: {unit: m}
  flow: {unit: veh/h}
  speed: {unit: km/h}
  wind: {unit: m/s}
  rate: {unit: g/s}
use:
  geometry:
    pack: tunnel/rectangular_section
    with: {width: width, height: 7.6 m}
  free_flow:
    pack: road/vehicles_in_free_flow
    with: {flow: flow, length: length, speed: speed}
  air:
    pack: tunnel/piston_airflow
    with: {length: length, A_T: geometry.A_T, D: geometry.D, N: free_flow.N, V_c: speed, C_d: 0.65, A_c: 5.2 m^2, V_w: wind}
  inside:
    pack: air/enclosed_concentration
    with: {rate: rate, velocity: air.V_T, area: geometry.A_T, background: 300 ug/m^3, criterion: 1800 ug/m^3}
