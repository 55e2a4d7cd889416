calcgraph: 1
axes:
  vehicle: [car, tram]
use:
  q:
    pack: ./files/queue.yaml
    with: {length: 110 m, share: {car: 90 %, tram: 10 %}}
