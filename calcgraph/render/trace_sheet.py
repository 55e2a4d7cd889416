"""A sheet of one number alone: its inputs, its steps, their references and the files."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from calcgraph.evaluation.values import Values
from calcgraph.explain.sensitivity import Effect, effect_text
from calcgraph.explain.trace import Link, follow, in_order
from calcgraph.explain.trace_records import range_warning
from calcgraph.graph.selection import argument, select
from calcgraph.render.outline import Block, Column, Heading, Inlines, Outline, Paragraph, Styled, Table
from calcgraph.render.reports import render_outline
from calcgraph.render.sheet.context import Sheet
from calcgraph.render.sheet.finishing import finish
from calcgraph.render.sheet.inputs import single_values
from calcgraph.render.sheet.steps import block_of
from calcgraph.syntax.tree import Element


def render_trace(
    values: Values, target: Element, depth: int | None, effects: Sequence[Effect], format: str, templates: Path | None
) -> bytes:
    return render_outline(_outline(Sheet(values), target, depth, effects), format, templates)


def _outline(sheet: Sheet, target: Element, depth: int | None, effects: Sequence[Effect]) -> Outline:
    links = in_order(sheet.graph, follow(sheet.explainer, target, depth))
    blocks: list[Block] = [Heading(1, ["Result"]), *_result(sheet, target, links)]
    if effects:
        blocks.append(_effects(sheet, effects))
    if inputs := [link.element for link in links if not link.worked]:
        blocks += [Heading(1, ["Inputs"]), single_values(sheet, inputs)]
    if steps := [block_of(sheet, link.worked) for link in links if link.worked]:
        blocks += [Heading(1, ["Calculation"]), *steps]
    return finish(sheet, _named(sheet, target), blocks)


def _named(sheet: Sheet, element: Element) -> str:
    return ": ".join(filter(None, [sheet.full_title(sheet.graph.nodes[element.node]), sheet.labels(element)]))


def _result(sheet: Sheet, target: Element, links: list[Link]) -> Iterator[Block]:
    graph = sheet.graph
    whole = f" of “{graph.document.title}”" if graph.document.title else ""
    name = Styled("code", [graph.selector(target)])
    yield Paragraph(["This sheet shows how ", name, f"{whole} comes to ", sheet.quantity(target), "."])
    if graph.nodes[target.node].illustrative:
        yield Paragraph(["This result is illustrative: it follows from made-up data."], "warning")
    for link in links:
        if warning := range_warning(sheet.printer, link.element):
            yield Paragraph([f"{_named(sheet, link.element)} is {warning}."], "warning")
    if any(link.cut for link in links):
        yield Paragraph(["Only the last steps are shown, so not every operand is led back to an input."], "note")


def _effects(sheet: Sheet, effects: Sequence[Effect]) -> Table:
    rows: list[list[Inlines]] = []
    for effect in effects[: sheet.max_rows]:
        selection = select(sheet.graph, argument(effect.name))
        element = next(selection.elements(sheet.graph))
        title = _named(sheet, element) if effect.typed else sheet.full_title(selection.node)
        rows.append(
            [
                [title],
                [sheet.quantity(element)] if effect.typed else [],
                [effect_text(effect).replace("-", "−")],
                [effect.note],
            ]
        )
    columns = [Column(["Input"]), Column(["Value"], "right"), Column(["Effect of a rise"], "right"), Column(["Note"])]
    width = 4 if any(effect.note for effect in effects) else 3
    table = Table(columns[:width], [row[:width] for row in rows], ["Inputs, ranked by their effect on the result"])
    if len(effects) > len(rows):
        table.notes.append([f"{len(effects) - len(rows):,} more inputs are not listed."])
    return table
