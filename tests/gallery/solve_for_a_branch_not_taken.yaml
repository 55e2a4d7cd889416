calcgraph: 1
inputs: {Re: 50}
formulas:
  f_t: {solve: 1 / sqrt(f_t) = 2 * log10(Re * sqrt(f_t) / 2.51), from: 0.005, to: 0.1}
  f:
    when:
      - {if: Re < 2300, then: 64 / Re}
    otherwise: f_t
