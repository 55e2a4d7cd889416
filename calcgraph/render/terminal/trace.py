"""A trace, as `calcgraph trace` prints it."""

from __future__ import annotations

import itertools
import textwrap
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence

from calcgraph.diagnostics import Position, listing, printable
from calcgraph.evaluation.values import Values
from calcgraph.explain.printing import Printer, unconverted
from calcgraph.explain.regions import elements_in, selectors_for
from calcgraph.explain.sensitivity import Effect, effect_text
from calcgraph.explain.steps import Explainer, Worked
from calcgraph.explain.substitution import Reduction, Substitution
from calcgraph.explain.trace import Link, follow, in_names, term_name
from calcgraph.explain.trace_records import (
    as_typed,
    conversions,
    place_of,
    range_warning,
    replaced_cell,
    skipped,
    source_of,
    with_unit,
)
from calcgraph.functions.declaration import Array
from calcgraph.graph.nodes import Graph
from calcgraph.render.terminal.listing import ILLUSTRATIVE, aligned
from calcgraph.syntax import tree
from calcgraph.syntax.printer import spell
from calcgraph.syntax.tree import Element

_MOST_TERMS = 50
_MOST_LEVELS = 12  # a deeper step starts a tree of its own, so that lines stay short
_MOST_LISTED = 8
_WIDTH = 110


def place_text(at: Position) -> str:
    return f"{at.source.name}, cell {at.cell}" if at.cell else f"{at.source.name}:{at.line}"


def tree_text(values: Values, target: Element, depth: int | None) -> str:
    """Each step stands once, under the user that is nearest to the target."""
    explainer = Explainer(values, _MOST_TERMS)
    trail, graph, printer = follow(explainer, target, depth), values.graph, explainer.printer
    below: dict[Element, list[Element]] = defaultdict(list)
    placed = {target}
    for element, link in trail.items():
        below[element] = [used for used in link.uses if used not in placed]
        placed.update(link.uses)
    lines: list[str] = []
    roots = deque([target])
    while roots:
        pending = [(roots.popleft(), "", "", 0)]
        while pending:
            element, lead, indent, level = pending.pop()
            link, children = trail[element], below[element]
            if level == _MOST_LEVELS and children:
                lines.append(f"{lead}{_heading(printer, element)}  (continued below)")
                roots.append(element)
                continue
            own = set(children)
            shared = [graph.selector(used) for used in link.uses if used not in own]
            body = [*_body(printer, link), *([f"shown elsewhere: {listing(shared, _MOST_LISTED)}"] if shared else [])]
            lines.append(lead + _heading(printer, element))
            lines += [f"{indent}{'│' if children else ' '}   {line}" for line in _wrapped(body)]
            for number, child in enumerate(reversed(children)):
                branch, rail = ("├─ ", "│  ") if number else ("└─ ", "   ")
                pending.append((child, indent + branch, indent + rail, level + 1))
        lines.append("")
    return printable("\n".join(lines).rstrip())


def _wrapped(lines: Iterable[str]) -> Iterator[str]:
    for line in lines:
        if len(line) <= _WIDTH and "\n" not in line:
            yield line
        else:
            yield from textwrap.wrap(
                line, _WIDTH, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
            )


def _heading(printer: Printer, element: Element) -> str:
    node = printer.graph.nodes[element.node]
    remarks = [" ".join(node.about.title.split()), ILLUSTRATIVE if node.illustrative else ""]
    return "  ".join([f"{printer.graph.selector(element)} = {as_typed(printer, element)}", *filter(None, remarks)])


def _body(printer: Printer, link: Link) -> Iterator[str]:
    graph, element = printer.graph, link.element
    node = graph.nodes[element.node]
    place, source = place_text(place_of(node, element.at)), source_of(node, element.at)
    if link.worked:
        yield from _working(graph, link.worked)
        for winner in link.winners:
            yield f"the {'largest' if winner.call.function.endswith('max') else 'smallest'} is {winner.name}"
        if (reported := printer.reported(element)).text != printer(element).text:
            yield f"reported as {reported.text}"
    if warning := range_warning(printer, element):
        yield f"warning: {warning}"
    if node.given and node.given.is_set(element.at):
        cell = replaced_cell(node, element.at)
        yield f"{source}, in place of {cell.typed if cell else 'the value'} at {place}"
    else:
        kind = "" if not node.given else "default, " if node.given.origin == "default" else "input, "
        yield f"{kind}{place}; source: {source}" if source else kind + place
    if link.cut:
        yield "… deeper steps are not shown"


def _working(graph: Graph, worked: Worked) -> Iterator[str]:
    details = worked.details
    if worked.label:
        yield f"the expression for {worked.label}"
    for condition in worked.conditions:
        verdict = {True: "holds", False: "does not hold", None: "is N/A"}[condition.holds]
        yield f"if {in_names(graph, condition.symbolic)}: {spell(condition.substituted)} {verdict}"
    if worked.conditions and worked.conditions[-1].holds is False:
        yield "otherwise"
    symbols, numbers = in_names(graph, worked.symbolic), spell(worked.substituted)
    if worked.bounds:
        yield f"solves {symbols}"
        yield f"that is {numbers}"
        yield from _roots(worked)
    else:
        if not (details.reductions and details.reductions[0].call is unconverted(worked.symbolic)):
            yield f"= {symbols}"
        if numbers != symbols and tree.children(unconverted(worked.substituted)):
            yield f"= {numbers}"
    yield from _asides(graph, details)
    converted = conversions(worked)
    yield from (f"converted: {each}" for each in converted[:_MOST_LISTED])
    if len(converted) > _MOST_LISTED:
        yield f"converted: {len(converted) - _MOST_LISTED} more alike"
    if absent := list(skipped(graph, worked)):
        yield f"skipped as N/A: {listing(absent, _MOST_LISTED)}"


def _roots(worked: Worked) -> Iterator[str]:
    assert worked.bounds
    quadratic = worked.quadratic
    if quadratic:
        yield f"= {spell(quadratic.formula)}"
    lower, upper = (with_unit(unconverted(bound)) for bound in worked.bounds)
    rejected = worked.node.root and worked.node.root.rejected
    line = f"the root {'that is not ' if rejected else ''}between {lower} and {upper}"
    if quadratic and quadratic.other and not rejected:
        line += f"; {with_unit(quadratic.other.leaf)} is rejected"
    yield line


def _asides(graph: Graph, details: Substitution) -> Iterator[str]:
    for aside in details.asides:
        if not isinstance(aside.substituted, tree.Convert):
            yield f"{in_names(graph, aside.symbolic)} = {spell(aside.substituted)} = {with_unit(aside.result.leaf)}"
        yield from _asides(graph, aside.inner)
    for reduction in details.reductions:
        yield f"{in_names(graph, reduction.call)} = {with_unit(reduction.total.leaf)}, of {reduction.count:,} terms:"
        yield from ("  " + line for line in _terms(graph, reduction))


def _terms(graph: Graph, reduction: Reduction) -> list[str]:
    terms, winner = reduction.terms, reduction.winner
    if winner and not any(term is winner for term in terms):
        terms = [winner, *terms]
    rows = []
    for term in terms:
        is_worked = bool(tree.children(unconverted(term.substituted)))
        working = [spell(term.substituted), "="] if is_worked else ["", ""]
        width = f"× {with_unit(term.weight.leaf)}" if term.weight else ""
        rows.append([term_name(graph, reduction, term), *working, with_unit(term.result.leaf), width])
    columns = [column for column in zip(*rows, strict=True) if any(column)]
    lines = aligned([list(row) for row in zip(*columns, strict=True)], left=max(1, len(columns) - 2))
    lines = [line + ("  ←" if term is winner else "") for line, term in zip(lines, terms, strict=True)]
    more = reduction.count - len(terms)
    return [*lines, f"… and {more:,} more terms, which --json follows too"] if more else lines


def affected_text(printer: Printer, reached: Mapping[str, Array]) -> str:
    """`reached` begins with the start."""
    graph = printer.graph
    (start, where), *rest = reached.items()
    node = graph.nodes[start]
    first = next(elements_in(node, where, 1))
    subject = _heading(printer, first) if where.sum() == 1 else listing(selectors_for(graph, node, where))
    lines = [subject]
    for title, of_checks in (("affects these values:", False), ("and these checks:", True)):
        chosen = [(name, each) for name, each in rest if (graph.nodes[name].kind == "check") == of_checks]
        if chosen:
            lines += ["", title if len(lines) > 1 or not of_checks else "affects these checks:"]
            lines += ["  " + line for name, each in chosen for line in _reached_lines(printer, name, each)]
    return printable("\n".join(lines if rest else [subject, "", "affects nothing"]))


def _reached_lines(printer: Printer, name: str, where: Array) -> list[str]:
    graph, count = printer.graph, int(where.sum())
    node = graph.nodes[name]
    if count <= _MOST_LISTED:
        return [_heading(printer, element) for element in elements_in(node, where)]
    parts = list(itertools.islice(selectors_for(graph, node, where), _MOST_LISTED + 1))
    named = ", ".join(parts[:_MOST_LISTED]) + (", …" if len(parts) > _MOST_LISTED else "")
    share = f"all {count:,}" if count == where.size else f"{count:,} of {where.size:,}"
    return [f"{named}: {share} elements  {node.about.title}".rstrip()]


def effects_text(printer: Printer, target: Element, effects: Sequence[Effect]) -> str:
    ranked = [effect for effect in effects if effect.effect != 0 or effect.note]
    lines = [_heading(printer, target), ""]
    if ranked:
        rows = [["Input", "Value", "Effect of a rise", ""]]
        rows += [[each.name, each.typed, effect_text(each), each.note] for each in ranked[:_MOST_TERMS]]
        lines += aligned(rows, left=4)
    if len(ranked) > _MOST_TERMS:
        lines.append(f"… and {len(ranked) - _MOST_TERMS:,} more, which --json lists")
    if idle := [effect.name for effect in effects if effect.effect == 0 and not effect.note]:
        lines += ["", *_wrapped([f"A small change has no effect in: {listing(idle, _MOST_TERMS)}"])]
    return printable("\n".join(lines if effects else [lines[0], "", "It rests on no input."]))
