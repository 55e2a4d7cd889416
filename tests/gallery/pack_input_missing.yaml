calcgraph: 1
use:
  q:
    pack: ./files/queue.yaml
    with: {length: 110 m}
