"""Values over axes, as tables."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from calcgraph.functions.declaration import Array
from calcgraph.graph.axes import Axis
from calcgraph.graph.nodes import Node
from calcgraph.graph.selection import Selection
from calcgraph.render.math.atoms import unit_box
from calcgraph.render.outline import Column, Inlines, Math, Styled, Table, Value
from calcgraph.render.sheet.context import DAGGER, DAGGER_NOTE, Sheet, in_brackets, listed
from calcgraph.syntax.tree import Element
from calcgraph.units.notation import notation
from calcgraph.units.unit import TEXT, TRUTH, Unit

_FEW = 7  # labels that fit across a page beside a title
_MOST_COLUMNS = 9
_MOST_ACROSS = 31
_WORTH_MERGING = 12
_CELLS_PER_ROW = 12  # on average, when a long table is cut short

_Run = tuple[int, int]  # the first and the last of neighbours whose values are the same


def batches(sheet: Sheet, selections: Sequence[Selection]) -> Iterator[list[Selection]]:
    """Values that can share a table."""
    alike: dict[tuple[str, ...], list[Selection]] = {}
    for selection in selections:
        alike.setdefault(selection.free, []).append(selection)
    for free, group in alike.items():
        sizes = sheet.graph.shape(free)
        most = len(group) if math.prod(sizes) <= _FEW else max(1, 6 // (min(sizes) if len(sizes) > 1 else 1))
        for start in range(0, len(group), most):
            yield group[start : start + most]


def value_table(
    sheet: Sheet, selections: Sequence[Selection], across: str = "", caption: Inlines | None = None
) -> Table:
    """One table of these values. `across` names an axis to lay along the top."""
    free = sheet.graph.in_order({axis for selection in selections for axis in selection.free})
    given = selections[0].node.given
    if given and set(given.typed_axes) == set(free):
        free = given.typed_axes
    axes = [sheet.graph.axes[name] for name in free]
    is_file = given is not None and bool(given.table)
    is_few = math.prod(map(len, axes)) <= _FEW and len(axes) <= 2 and not is_file
    if (is_few and not across) or (free == (across,) and len(axes[0]) <= _MOST_ACROSS):
        table = _nodes_down(sheet, selections, axes)
    else:
        table = _labels_down(sheet, selections, axes, across)
    table.caption = caption or _caption(sheet, selections, axes)
    if any(selection.node.illustrative for selection in selections):
        table.notes.append(DAGGER_NOTE)
    return table


def _caption(sheet: Sheet, selections: Sequence[Selection], axes: list[Axis]) -> Inlines:
    subject = _title(sheet, selections[0]) if len(selections) == 1 else "Values"
    return [subject + by_axes(axes)]


def by_axes(axes: Sequence[Axis]) -> str:
    names = [axis.title if axis.title[1:2].isupper() else axis.title[0].lower() + axis.title[1:] for axis in axes]
    if not names:
        return ""
    return ", by " + (f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0])


def _title(sheet: Sheet, selection: Selection) -> str:
    labels = ", ".join(sheet.caption(axis, index) for axis, index in selection.fixed.items())
    return sheet.full_title(selection.node) + (f": {labels}" if labels else "")


def unit_shown(node: Node) -> Unit:
    """An input that is typed in one unit throughout is listed in it."""
    units = {cell.unit for cell in node.given.cells if cell.digits} if node.given else set()
    return (units.pop() or node.unit) if len(units) == 1 else node.unit


def _cell(sheet: Sheet, selection: Selection, place: dict[str, int], unit: Unit | None) -> Inlines:
    node = selection.node
    element = Element(node.name, tuple([selection.fixed.get(axis, place.get(axis, 0)) for axis in node.axes]))
    if node.kind == "check":
        return [verdict(sheet.values.of(element), node, element)]
    is_set = node.given is not None and node.given.origin != "set" and node.given.is_set(element.at)
    return [sheet.quantity(element, unit), *([" (set)"] if is_set else [])]


def verdict(holds: float, node: Node, element: Element) -> Value:
    if math.isnan(holds):
        return Value(["N/A"], element)
    failure = "Fails" if node.severity == "error" else "Warning"
    return Value([Styled("good", ["Passes"]) if holds else Styled("bad", [failure])], element)


def symbol_of(sheet: Sheet, node: Node) -> Inlines:
    """Empty where it would only repeat the title."""
    symbol = str(sheet.naming.symbol(node.name))
    repeats = symbol.casefold() == sheet.title(node).casefold().replace("_", " ") and len(symbol) > 3
    return [] if node.kind == "check" or repeats else [Math(sheet.symbol(node.name))]


def _mark(node: Node) -> Inlines:
    return [DAGGER] if node.illustrative else []


def _nodes_down(sheet: Sheet, selections: Sequence[Selection], axes: list[Axis]) -> Table:
    combinations = list(itertools.product(*(range(len(axis)) for axis in axes)))
    columns = [Column(["Quantity"]), Column(["Symbol"]), Column(["Unit"])]
    for at in combinations:
        heads = [sheet.caption(axis.name, index) for axis, index in zip(axes, at, strict=True)] or ["Value"]
        columns.append(Column([heads[-1]], "right", list(heads[:-1])))
    is_shared = all(each.fixed == selections[0].fixed for each in selections)
    rows = []
    for selection in selections:
        node, unit = selection.node, unit_shown(selection.node)
        title = sheet.full_title(node) if is_shared and axes else _title(sheet, selection)
        row = [[title, *_mark(node)], symbol_of(sheet, node), [Math(unit_box(unit))] if notation(unit) else []]
        places = ({axis.name: index for axis, index in zip(axes, at, strict=True)} for at in combinations)
        rows.append(row + [_cell(sheet, selection, place, unit) for place in places])
    kept = [index for index in range(len(columns)) if index not in (1, 2) or any(row[index] for row in rows)]
    stub = len(kept) - len(combinations)
    return Table([columns[index] for index in kept], [[row[index] for index in kept] for row in rows], stub=stub)


def _labels_down(sheet: Sheet, selections: Sequence[Selection], axes: list[Axis], named: str) -> Table:
    across = next((axis for axis in axes if axis.name == named), None) or _best_across(axes, selections)
    down = [axis for axis in axes if axis is not across]
    is_computed = not any(selection.node.given for selection in selections)
    order = [*down, *([across] if across else [])]
    count, width = math.prod(map(len, down)), len(across) if across else 1
    grids = [_spread(sheet, selection, order).reshape(count, width) for selection in selections]
    tops = _runs(np.concatenate(grids).T, width) if is_computed and width > _WORTH_MERGING else _singly(width)
    if is_computed and down and len(down[-1]) > _WORTH_MERGING:
        runs = _runs(np.concatenate(grids, axis=1), len(down[-1]))
    else:
        runs = _singly(count)
    tops = tops[: _MOST_ACROSS * 2]
    columns = [Column([axis.title, *in_brackets(axis.unit)]) for axis in down]
    listed_values = []
    for selection in selections:
        node, unit = selection.node, unit_shown(selection.node)
        name = sheet.title(node) if len(selections) == 1 or node.given else sheet.full_title(node)
        labels = [
            sheet.caption(axis, index)
            for axis, index in selection.fixed.items()
            if selection.fixed != selections[0].fixed or selections[-1].fixed != selections[0].fixed
        ]
        symbol = symbol_of(sheet, node)
        words = [] if symbol and not sheet.naming.title(node.name) else [[name]]
        head = [
            *listed(filter(None, [*words, symbol, *([label] for label in labels)])),
            *in_brackets(unit),
            *_mark(node),
        ]
        align = "left" if node.unit in (TEXT, TRUTH) else "right"
        for run in tops if across and across.name in selection.free else [None]:
            top = [_span(across, run, with_unit=True)] if across and run else []
            columns.append(Column([*top] if run else head, align, head if run else []))  # type: ignore[arg-type]
            listed_values.append((selection, unit, {across.name: run[0]} if across and run else {}))
    most = max(1, min(sheet.max_rows, sheet.max_rows * _CELLS_PER_ROW // len(listed_values)))
    rows: list[list[Inlines]] = []
    previous: list[int] = []
    for first, last in runs[:most]:
        at = [int(index) for index in np.unravel_index(first, [len(axis) for axis in down])] if down else []
        row: list[Inlines] = [
            [] if at[: index + 1] == previous[: index + 1] else [axis.label(at[index])]
            for index, axis in enumerate(down[:-1])
        ]
        row += [[_span(down[-1], (at[-1], at[-1] + last - first))]] if down else []
        place = {axis.name: index for axis, index in zip(down, at, strict=True)}
        rows.append(row + [_cell(sheet, selection, place | top, unit) for selection, unit, top in listed_values])
        previous = at
    table = Table(columns, rows, stub=len(down))
    if len(runs) > most or tops[-1][1] < width - 1:
        shown = f"The first {runs[:most][-1][1] + 1:,} of {count:,} rows are shown"
        table.notes.append([f"{shown}; the calculation takes in all of them, and its export lists them."])
    if len(runs) < count:
        table.notes.append(["A row such as “A to B” stands for every label from A to B, which have the same values."])
    return table


def _best_across(axes: list[Axis], selections: Sequence[Selection]) -> Axis | None:
    if len(axes) < 2:
        return None
    most = _MOST_COLUMNS // len(selections)
    fitting = [axis for axis in axes if len(axis) <= most]
    # The other axes' labels multiply into rows, so with three axes even a wide one is better on top.
    wide = [axis for axis in axes if len(axis) <= _MOST_ACROSS] if len(selections) == 1 else []
    choices = wide if len(axes) > 2 and wide else fitting or wide
    if len(axes) == 2 and axes[1] in choices and len(axes[1]) <= most:
        return axes[1]
    return max(reversed(choices), key=len) if choices else None


def _spread(sheet: Sheet, selection: Selection, order: list[Axis]) -> Array:
    array = np.asarray(np.asarray(sheet.values[selection.node.name])[selection.index])
    names = [axis.name for axis in order]
    array = array.transpose([selection.free.index(name) for name in names if name in selection.free])
    shape = [len(axis) if axis.name in selection.free else 1 for axis in order]
    return np.broadcast_to(array.reshape(shape), [len(axis) for axis in order])


def _singly(count: int) -> list[_Run]:
    return [(index, index) for index in range(count)]


def _runs(rows: Array, period: int) -> list[_Run]:
    """Of equal neighbouring rows, where merging them halves the table. A new run starts every `period` rows."""
    same = ((rows[1:] == rows[:-1]) | (np.isnan(rows[1:]) & np.isnan(rows[:-1]))).all(axis=1)
    same[period - 1 :: period] = False
    starts = [0, *(np.flatnonzero(~same) + 1).tolist()]
    if len(starts) > len(rows) / 2:
        return _singly(len(rows))
    return list(zip(starts, [start - 1 for start in (*starts[1:], len(rows))], strict=True))


def _span(axis: Axis, run: _Run, with_unit: bool = False) -> str:
    last = axis.caption(run[1]) if with_unit else axis.label(run[1])
    return last if run[0] == run[1] else f"{axis.label(run[0])} to {last}"


def house(sheet: Sheet, table: Table, selections: Sequence[Selection]) -> None:
    """Make it the table that references to these values lead to."""
    for selection in selections:
        if not selection.fixed:
            sheet.homes[selection.node.name] = table
    if any(selection.fixed for selection in selections):
        for cell in itertools.chain.from_iterable(table.rows):
            if cell and isinstance(cell[0], Value):
                sheet.homes.setdefault(cell[0].element, table)
