calcgraph: 1
use:
  q:
    pack: ./files/queue.yaml
    with: {lenght: 110 m, share: {car: 90 %, bus: 10 %}}
