calcgraph: 1
use:
  q:
    pack: ./files/queue.yaml
    with: {length: 110 m, share: {car: 0 %, bus: 0 %}}
