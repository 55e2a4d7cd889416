"""From a checked graph to values: numpy on plain floats, in topological order."""
