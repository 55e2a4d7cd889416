calcgraph: 1
inputs: {L: 30 m}
formulas:
  y:
    when:
      - if: L > 0
        then: L
    otherwise: L^2
