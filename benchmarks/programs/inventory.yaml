calcgraph: 1
title: A dust inventory of made-up sources
axes:
  pollutant: [TSP, RSP, FSP]
tables:
  sources: {file: sources.csv, axis: source}
use:
  size:
    pack: dust/size_fractions
    with: {f_RSP: 47.3 %, f_FSP: 7.2 %}
  construction:
    pack: dust/heavy_construction
    with: {hours: 12 h/day, active: 100 %, C: sources.control, f: size.f}
  wind:
    pack: dust/wind_erosion
    with: {exposed: 100 %, f: size.f}
  hourly:
    pack: dust/working_hours
    with:
      r_work: construction.r
      r_idle: wind.r
      start: sources.start
      end: sources.start + 12 [h]
export:
  aermod:
    source: source
    x: sources.x
    y: sources.y
    z: 0 m
    height: 0 m
    x_side: sources.x_side
    y_side: sources.y_side
    angle: sources.angle
    rate: hourly.base
    factors: hourly.factor
