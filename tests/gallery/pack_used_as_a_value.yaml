calcgraph: 1
use:
  q:
    pack: ./files/queue.yaml
    with: {length: 110 m, share: {car: 90 %, bus: 10 %}}
formulas:
  y: 2 * q
