calcgraph: 1
inputs: {lanes: 2}
formulas:
  y:
    when:
      - if: lanes = 2
        then: 1
