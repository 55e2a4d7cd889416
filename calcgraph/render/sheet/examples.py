"""Choosing which elements of a value over axes are worked in full."""

from __future__ import annotations

import itertools
import math

import numpy as np

from calcgraph.explain.steps import Worked
from calcgraph.functions.declaration import Array
from calcgraph.graph.nodes import Node
from calcgraph.graph.selection import Selection
from calcgraph.render.sheet.context import Sheet
from calcgraph.syntax import tree
from calcgraph.syntax.tree import Element
from calcgraph.units.unit import TEXT, TRUTH

_MOST_BRANCHES = 12
_MOST_SEARCHED = 2000
_DULLEST = 1000


def examples_of(sheet: Sheet, selection: Selection) -> list[Worked]:
    """One for each expression that the node uses."""
    node = selection.node
    if not selection.free:
        return [sheet.explainer.work(Element(node.name, tuple([selection.fixed[axis] for axis in node.axes])))]
    dullness = _dullness(sheet, node)[selection.index]
    is_searched = isinstance(node.expr, tree.Cases | tree.ByLabel) or node.kind == "check"
    order = np.argsort(dullness, axis=None, kind="stable")[:_MOST_SEARCHED] if is_searched else [dullness.argmin()]
    indices = (map(int, np.unravel_index(flat, dullness.shape)) for flat in order)
    places = [selection.fixed | dict(zip(selection.free, at, strict=True)) for at in indices]
    if node.kind == "check" and dullness.min() >= _DULLEST:
        places.sort(key=lambda place: _margin(sheet, node, place))
    chosen: dict[int, Element] = {}
    for place in places:
        chosen.setdefault(_branch(sheet, node, place), Element(node.name, tuple(place[axis] for axis in node.axes)))
    if len(chosen) > 1:
        chosen.pop(-1, None)
    return [sheet.explainer.work(chosen[branch]) for branch in sorted(chosen)[:_MOST_BRANCHES]]


def _dullness(sheet: Sheet, node: Node) -> Array:
    """A failure says most about a check; about a formula, an element with no zero or N/A in it."""
    values = sheet.values[node.name]
    dull = values != 0 if node.kind == "check" else (values == 0) & (node.unit is not TEXT)
    dullness = np.where(np.isnan(values), 2 * _DULLEST, _DULLEST * dull).astype(np.int16)
    for need in map(sheet.graph.nodes.__getitem__, node.needs[:_DULLEST]):
        if need.axes and need.unit not in (TEXT, TRUTH):
            operand = sheet.values[need.name]
            others = tuple(index for index, axis in enumerate(need.axes) if axis not in node.axes)
            is_blank = (np.isnan(operand) | (operand == 0)).all(axis=others)
            dullness += np.reshape(
                is_blank, [size if axis in need.axes else 1 for axis, size in zip(node.axes, values.shape, strict=True)]
            )
    return dullness


def _margin(sheet: Sheet, node: Node, place: dict[str, int]) -> float:
    """By how much a check passes. The closest call is the one to work."""
    if not isinstance(node.expr, tree.Compare) or "==" in node.expr.operators:
        return math.inf if math.isnan(sheet.values[node.name][tuple(place[axis] for axis in node.axes)]) else 0
    sides = [sheet.values.part(node, operand, place) for operand in node.expr.operands]
    size = 1 if node.expr.operands[0].unit.level else max(map(abs, sides)) or 1
    gaps = [abs(left - right) / size for left, right in itertools.pairwise(sides)]
    return math.inf if math.isnan(sum(gaps)) else min(gaps)


def _branch(sheet: Sheet, node: Node, place: dict[str, int]) -> int:
    """Which of its expressions an element takes; -1 where a condition is N/A."""
    if isinstance(node.expr, tree.ByLabel):
        return node.expr.results.index(node.expr.results[place[node.expr.axis]])
    conditions = node.expr.conditions if isinstance(node.expr, tree.Cases) else ()
    for index, condition in enumerate(conditions):
        if verdict := sheet.values.part(node, condition, place):
            return -1 if math.isnan(verdict) else index
    return len(conditions)
