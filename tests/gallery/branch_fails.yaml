calcgraph: 1
inputs: {x: 0}
formulas:
  y:
    when:
      - if: x > 1
        then: x
    otherwise: 1 + 1 / x
