"""The summary: results, checks, and what a reader must be told first."""

from __future__ import annotations

import numpy as np

from calcgraph.evaluation.verdicts import Verdict
from calcgraph.graph.nodes import Graph, Node
from calcgraph.graph.selection import Selection, select
from calcgraph.render.math.boxes import Operator, Row
from calcgraph.render.outline import Block, Column, Inlines, Math, Paragraph, Styled, Table
from calcgraph.render.sheet.context import DAGGER, DAGGER_NOTE, Sheet, listed
from calcgraph.render.sheet.examples import examples_of
from calcgraph.render.sheet.value_tables import batches, symbol_of, value_table, verdict
from calcgraph.syntax.tree import Call, Element

_MOST_RESULTS = 24
_MOST_NAMED = 6
_MOST_OPERANDS = 3


def results_of(graph: Graph) -> list[Selection]:
    """Those that the document names; failing that, what nothing else is computed from."""
    if named := graph.document.report.results:
        return [select(graph, selector) for selector in named]
    computed = [node for node in graph.nodes.values() if node.kind in ("formula", "solve") and not node.binds]
    computed = [node for node in computed if not (node.root and node.root.rejected)]
    used = {need for node in graph.nodes.values() if _passes_on(node) for need in node.needs}
    ends = [node for node in computed if node.name not in used]
    own = [node for node in ends if node.scope is graph.top]
    return [Selection(node, {}) for node in (own or ends)[-_MOST_RESULTS:]]


def _passes_on(node: Node) -> bool:
    return node.kind != "check" and not (node.root and node.root.rejected)


def summary_blocks(sheet: Sheet, results: list[Selection], verdicts: list[Verdict]) -> list[Block]:
    blocks: list[Block] = override_notice(sheet)
    if any(node.given and node.illustrative for node in sheet.graph.nodes.values()):
        blocks.append(made_up_notice())
    for batch in batches(sheet, results):
        blocks.append(value_table(sheet, batch, subject="Results") if batch[0].free else _single_results(sheet, batch))
    if verdicts:
        blocks.append(_checks(sheet, verdicts))
    return blocks


def override_notice(sheet: Sheet) -> list[Block]:
    given = [(node, node.given) for node in sheet.graph.nodes.values() if node.given]
    changed: list[Inlines] = []
    for node, each in given:
        if each.origin == "set" and node.axes:
            changed.append([sheet.full_title(node)])
        elif each.origin == "set" or each.replaced:
            assert each.order is not None
            places = np.argwhere(np.isin(each.order, list(each.replaced)) | (each.origin == "set"))
            for at in places[:_MOST_NAMED]:
                element = Element(node.name, tuple(map(int, at)))
                labels = f" ({sheet.labels(element)})" if element.at else ""
                changed.append([f"{sheet.full_title(node)}{labels} = ", sheet.quantity(element)])
            changed += [[f"{len(places) - _MOST_NAMED} more"]] if len(places) > _MOST_NAMED else []
    if not changed:
        return []
    lead = Styled("strong", ["Overridden for this run"])
    return [Paragraph([lead, " (--set), in place of what the files say: ", *listed(changed, "; "), "."], "warning")]


def made_up_notice() -> Paragraph:
    words = " are made up to show the method. They and all that follows from them are marked † or “illustrative”."
    return Paragraph([Styled("strong", ["Some inputs"]), words], "warning")


def _single_results(sheet: Sheet, selections: list[Selection]) -> Table:
    columns = [Column(["Result"]), Column(["Symbol"]), Column(["Value"], "right"), Column(["See"])]
    table = Table(columns, [], ["Results"])
    for selection in selections:
        node, element = selection.node, next(selection.elements(sheet.graph))
        title = sheet.named(element)
        value: Inlines = [sheet.quantity(element), *([DAGGER] if node.illustrative else [])]
        table.rows.append([[title], symbol_of(sheet, node), value, [sheet.pointer(element)]])
    if any(selection.node.illustrative for selection in selections):
        table.notes.append(DAGGER_NOTE)
    return table


def _checks(sheet: Sheet, verdicts: list[Verdict]) -> Table:
    table = Table([Column(["Check"]), Column(["Outcome"]), Column(["See"])], [], ["Checks"])
    for each in sorted(
        verdicts, key=lambda each: (each.passed is not False, each.node.severity != "error" and each.passed is False)
    ):
        node = each.node
        element = each.failing[0] if each.failing else examples_of(sheet, Selection(node, {}))[0].element
        outcome: Inlines = [verdict(np.nan if each.passed is None else float(each.passed), node, element)]
        if each.failing and node.axes:
            places = (", " if len(node.axes) == 1 else "; ").join(
                sheet.labels(failing) for failing in each.failing[:_MOST_NAMED]
            )
            more = f" and {each.failures - _MOST_NAMED:,} more" if each.failures > _MOST_NAMED else ""
            outcome.append(f" for {places}{more}")
        if each.passed is not None:
            lead = f"; {'such as' if each.failing else 'closest for'} {sheet.labels(element)}: "
            outcome += _found(sheet, element, lead if node.axes and each.failures != 1 else ": ")
        title: Inlines = [sheet.full_title(node), *([DAGGER] if node.illustrative else [])]
        table.rows.append([title, outcome, [sheet.pointer(element)]])
    if any(each.node.illustrative for each in verdicts):
        table.notes.append(DAGGER_NOTE)
    return table


def _found(sheet: Sheet, element: Element, lead: str) -> Inlines:
    """The values that a check holds against each other."""
    worked = sheet.explainer.work(element)
    if worked.sides:
        return [lead, Math(sheet.math(worked.sides))]
    operands = {id(leaf): (symbol, leaf) for symbol, leaf in worked.details.named}
    pairs = [Row([sheet.math(symbol), Operator("="), sheet.math(leaf)]) for symbol, leaf in operands.values()]
    if not 0 < len(pairs) <= _MOST_OPERANDS or any(isinstance(symbol, Call) for symbol, _ in operands.values()):
        return []
    return [lead, *listed([Math(pair)] for pair in pairs)]
