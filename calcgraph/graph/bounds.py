"""A node's `min`, `max` and `valid`."""

from __future__ import annotations

import math

import numpy as np

from calcgraph.diagnostics import error
from calcgraph.documents.model import Bounds
from calcgraph.documents.values import Cell
from calcgraph.functions.declaration import Array, close
from calcgraph.graph.formulas import validity_node
from calcgraph.graph.layout import number, unrepeated
from calcgraph.graph.nodes import Limit, Node
from calcgraph.syntax.tree import Number
from calcgraph.units.unit import ANY, ONE, TEXT, TRUTH, Unit


def limit_of(cell: Cell | None, node: Node, key: str, declared: Unit | None) -> Limit | None:
    """A bare number is in the node's unit, where that unit is declared beside it."""
    if cell is None or math.isnan(cell.number) or node.unit is ANY:
        return None
    if node.unit in (TEXT, TRUTH):
        raise error(f"'{key}' applies to numbers only", cell.position)
    cell = cell._replace(unit=cell.unit or declared)
    shown = cell.unit or (node.unit if cell.number == 0 else ONE)
    text = cell.typed if shown is ONE else f"{cell.typed} {shown}"
    return Limit(number(cell, node.unit, f"the '{key}' of '{node.name}'"), text)


def apply_bounds(node: Node, bounds: Bounds, declared: Unit | None) -> Node | None:
    """Gives the check that stands for `valid`, if there is one."""
    node.min, node.max = limit_of(bounds.min, node, "min", declared), limit_of(bounds.max, node, "max", declared)
    if not bounds.valid:
        return None
    limits = [limit_of(cell, node, "valid", declared) for cell in bounds.valid]
    if limits[0] and limits[1] and limits[0].value > limits[1].value:
        raise error("the lower end of 'valid' comes first", bounds.valid[0].position)
    ends = [
        limit and Number(cell.number, cell.digits, not (cell.unit or declared), unit=cell.unit or declared or ONE)
        for limit, cell in zip(limits, bounds.valid, strict=True)
    ]
    return validity_node(node, [end or None for end in ends]) if any(limits) else None


def out_of_bounds(node: Node, values: Array) -> tuple[Array, str] | None:
    """Which elements pass a bound, and the words for it."""
    for limit, beyond, words in ((node.min, np.less, "below its min"), (node.max, np.greater, "above its max")):
        if limit and beyond(unrepeated(np.asarray(values)), limit.value).any():
            outside = beyond(values, limit.value) & ~close(values, np.asarray(limit.value))
            if outside.any():
                return outside, f"{words} of {limit.text}"
    return None
