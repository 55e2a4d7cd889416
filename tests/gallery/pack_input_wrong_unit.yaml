calcgraph: 1
inputs: {area: 110 m^2}
use:
  q:
    pack: ./files/queue.yaml
    with: {length: area, share: {car: 90, bus: 10 %}}
