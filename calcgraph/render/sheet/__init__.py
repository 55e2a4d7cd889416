"""Building the outline of a sheet from a graph and its values."""
