calcgraph: 1
inputs: {Re: 200}
formulas:
  f:
    when:
      - {if: Re < 2300, then: 64 / Re}
    otherwise: {solve: f^2 = 1 / Re, from: 0, to: 1}
