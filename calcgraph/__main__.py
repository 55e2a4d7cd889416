from calcgraph.cli import console

raise SystemExit(console())
