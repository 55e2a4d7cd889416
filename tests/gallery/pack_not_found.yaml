calcgraph: 1
use:
  q: {pack: ./files/queu.yaml}
formulas:
  y: 2 * q.count
