"""One value typed in YAML, as a cell."""

from __future__ import annotations

import math

from calcgraph.documents.values import Cell, Scalar
from calcgraph.units.numbers import is_not_applicable
from calcgraph.units.system import UnitSystem
from calcgraph.units.unit import ANY


def read_cell(scalar: Scalar, units: UnitSystem) -> Cell:
    """A quantity, a bare number or N/A. Raises TextError."""
    if is_not_applicable(scalar.text):
        return Cell(math.nan, "", ANY, "N/A", scalar.position)
    return Cell(*units.quantity(scalar.text), scalar.position)
