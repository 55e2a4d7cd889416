# A case holds the data of one job. Replace this example with your own.
#   calcgraph run FILE                   prints the values and the checks
#   calcgraph report FILE -o sheet.pdf   writes the sheet; also .md .tex .docx .html .xlsx
#   calcgraph packs                      lists the methods that a case can `use`
calcgraph: 1
title: Filling a tank
description: The time that each of two pumps takes to fill a round tank.

# A value over an axis has one number for each label, and so has all that follows from it.
axes:
  pump: [duty, standby]

# Every number carries its unit.
inputs:
  D:
    title: Diameter of the tank
    value: 4.0 m
    source: An example; name the drawing here
  H:
    title: Depth of water
    value: 2.5 m
  Q:
    title: Flow rate
    over: pump
    value: {duty: 12 L/s, standby: 8 L/s}
  t_max:
    title: Time allowed
    value: 1.5 h

# In any order. Inside a formula a unit goes in brackets, as in 9.81 [m/s^2].
formulas:
  V:
    title: Volume of water
    expr: pi * D^2 / 4 * H
    unit: m^3
  t:
    title: Time to fill
    expr: V / Q
    unit: min

checks:
  fast_enough:
    title: The tank fills in the time allowed
    expr: t <= t_max

report:
  results: [V, t]
