"""The summary's table of checks: each verdict, where it fails, and the numbers that govern it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from calcgraph.evaluation.verdicts import Verdict, margins
from calcgraph.explain.printing import unconverted
from calcgraph.explain.sides import rounding_misleads
from calcgraph.explain.steps import Worked
from calcgraph.functions.declaration import Array
from calcgraph.graph.nodes import Node
from calcgraph.graph.selection import Selection
from calcgraph.render.math.boxes import Operator, Row
from calcgraph.render.math.typeset import RELATIONS
from calcgraph.render.outline import Column, Inlines, Math, Table
from calcgraph.render.sheet.context import DAGGER, DAGGER_NOTE, Sheet, listed
from calcgraph.render.sheet.examples import examples_of
from calcgraph.render.sheet.value_tables import verdict
from calcgraph.syntax import tree
from calcgraph.syntax.tree import Element

_MOST_LABELS = 8
_MOST_OPERANDS = 3


def checks_table(sheet: Sheet, verdicts: list[Verdict]) -> Table:
    table = Table([Column(["Check"]), Column(["Outcome"]), Column(["See"])], [], ["Checks"])
    for each in sorted(
        verdicts, key=lambda each: (each.passed is not False, each.node.severity != "error" and each.passed is False)
    ):
        examples = examples_of(sheet, Selection(each.node, {}))
        worked = next((one for one in examples if one.result.printed.value == 0), examples[0])
        title: Inlines = [sheet.full_title(each.node), *([DAGGER] if each.node.illustrative else [])]
        table.rows.append([title, _outcome(sheet, each, worked), [sheet.pointer(worked.element)]])
    if close_calls := [call for each in verdicts for call in _close_calls(sheet, each.node)]:
        table.notes.append(["Checks are made before rounding, which matters here: ", *listed(close_calls, "; "), "."])
    if any(each.node.illustrative for each in verdicts):
        table.notes.append(DAGGER_NOTE)
    return table


def _outcome(sheet: Sheet, found: Verdict, worked: Worked) -> Inlines:
    node, holds = found.node, np.asarray(sheet.values[found.node.name])
    outcome: Inlines = [verdict(np.nan if found.passed is None else float(found.passed), node, worked.element)]
    if found.passed is None:
        return outcome
    if found.failures and node.axes:
        outcome.append(f" for {_places(sheet, node, holds == 0)}")
    lead = ": "
    if node.axes and found.failures != 1:
        lead = f"; {'worst' if found.failures else 'closest'} for {sheet.labels(worked.element)}: "
    if numbers := _numbers(sheet, worked):
        outcome += [lead, *numbers]
    if found.applicable < holds.size:
        outcome.append(f"; N/A for {_places(sheet, node, np.isnan(holds))}")
    return outcome


def _places(sheet: Sheet, node: Node, chosen: Array) -> str:
    """Their labels, or where those are many, their count."""
    places = np.argwhere(chosen)
    if len(places) > 1 and len(places) * len(node.axes) ** 2 > _MOST_LABELS:
        return f"{len(places):,} of {chosen.size:,}"
    labels = [sheet.labels(Element(node.name, tuple(map(int, at)))) for at in places]
    return ", ".join(labels) if len(node.axes) == 1 else " and ".join(labels)


def _numbers(sheet: Sheet, worked: Worked) -> Inlines:
    """The values that a check holds against each other."""
    if worked.sides:
        return [Math(sheet.math(worked.as_found(worked.sides)))]
    symbols = {id(leaf): (symbol, leaf) for symbol, leaf in worked.details.named}
    named = {
        key: Math(Row([sheet.math(symbol), Operator("="), sheet.math(leaf)]))
        for key, (symbol, leaf) in symbols.items()
        if not isinstance(symbol, tree.Call)
    }
    found = worked.as_found(worked.substituted)
    if isinstance(found, tree.Compare) and worked.relations and not any(map(_is_worked_out, found.operands)):
        line: Inlines = []
        for sign, side in zip(("", *found.operators), found.operands, strict=True):
            line += [" ", Math(Operator(RELATIONS[sign], prefix=True)), " "] if sign else []
            line.append(named.get(id(unconverted(side))) or Math(sheet.math(side)))
        return line
    return listed([pair] for pair in named.values()) if len(named) == len(symbols) <= _MOST_OPERANDS else []


def _is_worked_out(side: tree.Expr) -> bool:
    return bool(tree.children(unconverted(side)))


def _close_calls(sheet: Sheet, node: Node) -> Iterator[Inlines]:
    """The narrowest failure and the narrowest pass, where a table's rounded values seem to say the opposite."""
    holds, nearness = np.asarray(sheet.values[node.name]), np.abs(margins(sheet.values, node))
    for side in (holds == 0, holds == 1):
        if side.any():
            at = np.unravel_index(np.where(side, nearness, np.inf).argmin(), holds.shape)
            worked = sheet.explainer.work(Element(node.name, tuple(map(int, at))))
            is_misleading = rounding_misleads(worked.substituted, worked.result, worked.details)
            if is_misleading and (numbers := _numbers(sheet, worked)):
                yield [*numbers, f" for {sheet.labels(worked.element)}"] if node.axes else numbers
