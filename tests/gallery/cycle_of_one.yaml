calcgraph: 1
inputs: {Re: 1e5}
formulas:
  f: 1 / (2 * log10(Re * sqrt(f)))^2
