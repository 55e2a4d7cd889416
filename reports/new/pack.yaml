# A pack is a method without a site's data. Replace this example with your own.
#   calcgraph check FILE                  checks the units and runs the examples
#   calcgraph report FILE -o method.pdf   writes the method statement
#   calcgraph new case --pack FILE        starts a case that uses it
calcgraph: 1
title: Velocity in a full pipe
description: The mean velocity of a liquid that fills a round pipe.

# A `source` is free text, or one of these keys.
references:
  continuity: Conservation of mass in steady, incompressible flow

# An input with a unit and no value is open: whoever uses the pack gives it, in any unit of that kind.
# Outside `min` or `max` is an error, and outside `valid` a warning.
inputs:
  Q:
    title: Flow rate
    unit: m^3/s
    min: 0 m^3/s
  D:
    title: Inside diameter
    unit: m
    min: 0 m
  v_max:
    title: Highest velocity allowed
    unit: m/s
    default: 3 m/s
    source: An example; take yours from the design standard

# In any order. Inside a formula a unit goes in brackets, as in 9.81 [m/s^2].
formulas:
  A:
    title: Flow area
    expr: pi * D^2 / 4
    unit: m^2
    source: Area of a circle
  v:
    title: Mean velocity
    expr: Q / A
    unit: m/s
    source: continuity

checks:
  slow_enough:
    title: The velocity is within the limit
    expr: v <= v_max

# The pack's own tests. A figure must hold to half a unit of its last digit.
examples:
  - title: 50 L/s in a pipe of 200 mm
    with:
      Q: 50 L/s
      D: 200 mm
    expect:
      A: 0.03142 m^2
      v: 1.59 m/s
