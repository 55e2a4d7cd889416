"""Where one node's formula is put together: the helper blocks that it needs, with the engine's values for them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calcgraph.evaluation.faults import Fault
from calcgraph.evaluation.frame import Frame, raising
from calcgraph.functions.declaration import Array
from calcgraph.graph.nodes import Node
from calcgraph.render.workbook.blocks import Block, Role, shape_for
from calcgraph.render.workbook.store import Store
from calcgraph.render.workbook.terms import Term, listed
from calcgraph.syntax.printer import spell
from calcgraph.syntax.tree import Expr, Pick
from calcgraph.units.unit import ONE, Unit

UNUSED = "unused"


class Condition(NamedTuple):
    """What must be so for a branch to be taken."""

    expr: Expr
    term: Term
    holds: bool


class Bench:
    def __init__(self, store: Store, node: Node) -> None:
        self.store, self.graph, self.node = store, store.graph, node
        self.made: list[Block] = []
        self.fixed: dict[str, int] = {}  # the axes that the part in hand has one label of
        self._conditions: list[Condition] = []

    @cached_property
    def _axes(self) -> tuple[str, ...]:
        return self.store.values.frame_axes(self.node)

    def _frame(self, lenient: bool = True) -> Frame:
        frame = Frame(self.graph, self.store.values.computed, self._axes, lenient)
        if self.node.root:
            frame.unknown = frame.enter(self.store.values[self.node.name], self.node.axes)
        return frame

    def value(self, expr: Expr, unknown_moved_by: Array | None = None) -> Array:
        """With a dimension for each axis that the node touches."""
        frame = self._frame()
        if unknown_moved_by is not None:
            frame.unknown = frame.unknown + unknown_moved_by
        with raising():
            return np.asarray(frame.value(expr))

    def root_value(self) -> Array:
        return self._frame().unknown

    def index(self, pick: Pick, key: Expr) -> Array:
        """Of the label that a look-up finds."""
        with raising():
            return np.asarray(self._frame().look_up(pick, key))

    def spelt(self, expr: Expr) -> str:
        return spell(expr, self.store.symbol)

    @contextmanager
    def crossing(self, axes: Iterable[str], at: Mapping[str, int] | None = None) -> Iterator[None]:
        """Within, these axes no longer follow the cell that holds the formula; those of `at` have one label."""
        before, crossed = (self.fixed, self._conditions), set(axes)
        self.fixed = {axis: index for axis, index in self.fixed.items() if axis not in crossed} | dict(at or {})
        self._conditions = [each for each in self._conditions if crossed.isdisjoint(each.expr.axes)]
        yield
        self.fixed, self._conditions = before

    @contextmanager
    def given(self, conditions: Iterable[Condition]) -> Iterator[None]:
        before = self._conditions
        self._conditions = [*before, *conditions]
        yield
        self._conditions = before

    def keep(self, term: Term, expr: Expr, title: str = "Part of the formula", last: tuple[str, ...] = ()) -> Term:
        """A reference to cells that hold this part of the expression."""
        return self.helper(term, self.value(expr), title, expr.unit, self.spelt(expr), expr, last)

    def helper(
        self,
        term: Term,
        values: Array,
        title: str,
        unit: Unit = ONE,
        note: str = "",
        part_of: Expr | None = None,
        last: tuple[str, ...] = (),
        symbol: str = "",
    ) -> Term:
        """A reference to cells that hold `term`. A range can span the axes of `last`."""
        formula, unused = term.closed, None
        if part_of and self._conditions and self._fails(part_of):
            formula, unused = self._only_where_taken(formula)
        if (formula, last) not in self.store.helpers:
            axes = self.graph.in_order({*self.store.references.axes(formula), *last})
            block = self.block(title, "helper", unit, axes, values, last)
            block.formulas, block.has_gaps, block.note, block.symbol = [formula], bool(term.gaps), note, symbol
            block.unused = None if unused is None else self.along(unused, axes)
            self.store.helpers[formula, last] = block
        return self.store.cell(self.store.helpers[formula, last])

    def block(
        self, title: str, role: Role, unit: Unit, axes: tuple[str, ...], values: Array, last: tuple[str, ...] = ()
    ) -> Block:
        shape = shape_for(self.graph, axes, last)
        self.store.reserve(shape, f"the working of '{self.node.name}'", self.node.position)
        self.made.append(block := Block(title, role, unit, axes, shape, self.along(values, axes)))
        return block

    def along(self, array: Array, axes: tuple[str, ...]) -> Array:
        array = np.reshape(array, (1,) * (len(self._axes) - array.ndim) + array.shape)
        for dimension, axis in enumerate(self._axes):
            if axis in self.fixed and array.shape[dimension] > 1:
                array = array.take([self.fixed[axis]], dimension)
        return np.asarray(self._frame().leave(array, axes))

    def _fails(self, expr: Expr) -> bool:
        try:
            with raising():
                self._frame(lenient=False).value(expr)
        except Fault:
            return True
        return False

    def _only_where_taken(self, formula: str) -> tuple[str, Array]:
        """A branch that is not taken cannot raise an error, so neither may its helper cells."""
        unused, idle = np.asarray(False), f'"{UNUSED}"'
        for expr, term, holds in reversed(self._conditions):
            formula = f"IF({term.text},{formula},{idle})" if holds else f"IF({term.text},{idle},{formula})"
            formula = f"IF({listed('OR', term.gaps)},{idle},{formula})" if term.gaps else formula
            unused = unused | (self.value(expr) != holds)
        return formula, unused
