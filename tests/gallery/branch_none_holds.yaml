calcgraph: 1
inputs: {ratio: 6}
formulas:
  control:
    when:
      - if: 1 <= ratio <= 5
        then: 75 %
