"""From documents to one checked graph: uses expanded, names resolved, and the unit and axes of every node known."""
