"""What the commands do, as Python. The public names are those in `calcgraph.__all__`."""
