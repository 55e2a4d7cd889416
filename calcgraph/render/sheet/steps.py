"""A worked step, as blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from calcgraph.explain.printing import unconverted
from calcgraph.explain.steps import Worked
from calcgraph.explain.substitution import Aside, Substitution
from calcgraph.render.math.atoms import quantity_box, unit_box
from calcgraph.render.math.boxes import Box, Gap, Operator, Row, Upright
from calcgraph.render.outline import Block, Equation, Inlines, Math, Paragraph, Step, Table
from calcgraph.render.sheet.context import Sheet, figure, listed, sentence
from calcgraph.render.sheet.table_shapes import folded, side_by_side
from calcgraph.render.sheet.terms import reduction_blocks
from calcgraph.syntax import tree
from calcgraph.syntax.tree import Element, Expr
from calcgraph.units.notation import notation
from calcgraph.units.unit import DECIBEL

_MOST_WRITTEN_OUT = 6
_WIDE = Gap(wide=True)
_COMMA = Operator(",")
_LEAVES = (tree.Number, tree.Text, tree.Missing)


def step_block(sheet: Sheet, element: Element, understood: Iterable[str] = ()) -> Step:
    """Of a computed element. The labels of the `understood` axes are left out of its title."""
    return block_of(sheet, sheet.explainer.work(element), understood)


def blocks_of(sheet: Sheet, examples: list[Worked], understood: Iterable[str] = ()) -> list[Step]:
    """Of one node. Expressions by label that only name a value each are lines of one step."""
    plain = (tree.Name, tree.Select, *_LEAVES)
    if len(examples) < 2 or not all(each.label and isinstance(unconverted(each.symbolic), plain) for each in examples):
        return [block_of(sheet, each, understood) for each in examples]
    step = block_of(sheet, examples[0], examples[0].node.axes)
    step.body[:-1] = [
        block
        for each in examples
        for block in (
            replace(_formula(sheet, each), label=[f"{sheet.labels(each.element, understood)}:"]),
            *_details(sheet, each.details),
        )
    ]
    sheet.provenance[-1] = (sheet.provenance[-1][0], [element for each in examples for element in each.uses])
    sheet.homes |= {each.element: step for each in examples}
    return [step]


def block_of(sheet: Sheet, worked: Worked, understood: Iterable[str] = ()) -> Step:
    node, element = worked.node, worked.element
    title: Inlines = [sheet.title(node)]
    if element.at and (labels := sheet.labels(element, understood)):
        title.append(f": {labels}")
    if node.illustrative:
        title.append(" (illustrative)")
    body: list[Block] = []
    for condition in worked.conditions:
        words = {True: "Holds:", False: "Does not hold:", None: "Not applicable:"}[condition.holds]
        both = [
            sheet.math(condition.symbolic),
            _COMMA,
            _WIDE,
            Upright("that is"),
            _WIDE,
            sheet.math(condition.substituted),
        ]
        body.append(Equation(None, [("", Row(both))], [words]))
    if node.kind == "check":
        body += _check(sheet, worked)
    elif worked.bounds:
        body += _solve(sheet, worked, worked.bounds)
    else:
        body.append(_formula(sheet, worked))
    body += _details(sheet, worked.details)
    remarks = _remarks(sheet, worked)
    body.append(Paragraph(remarks, "note"))
    sheet.provenance.append((remarks, worked.uses))
    step = Step("", "", title, body, element)
    sheet.homes[element] = step
    sheet.homes.setdefault(node.name, step)
    return step


def add_remark(step: Step, remark: Inlines) -> None:
    note = step.body[-1]
    assert isinstance(note, Paragraph)
    note.content += [" ", *remark] if note.content else remark


def with_shared_terms(sheet: Sheet, steps: list[Step]) -> list[Block]:
    """Neighbouring sums over the same labels share one table of terms, which follows them."""
    blocks: list[Block] = []
    sharing: list[Step] = []
    shared: Table | None = None

    def close() -> None:
        if len(sharing) == 1:
            folded(_terms_of(sharing[0])[0])
        elif shared:
            shared.caption = ["Terms of ", sheet.pointer(sharing[0]), " to ", sheet.pointer(sharing[-1])]
            for step in sharing:
                step.body = [block for block in step.body if not isinstance(block, Table)]
                add_remark(step, ["Terms: ", sheet.pointer(shared), "."])
            blocks.append(shared)
        sharing.clear()

    for step in steps:
        tables = _terms_of(step) if sheet.graph.axes else []
        both = side_by_side(shared, tables[0]) if shared and len(tables) == 1 else None
        if shared and not both:
            close()
        shared = both or (tables[0] if len(tables) == 1 else None)
        sharing += [step] if shared else []
        blocks.append(step)
    close()
    return blocks


def _terms_of(step: Step) -> list[Table]:
    return [block for block in step.body if isinstance(block, Table)]


def _formula(sheet: Sheet, worked: Worked) -> Equation:
    left = sheet.symbol(worked.node.name)
    symbolic, substituted = unconverted(worked.symbolic), unconverted(worked.substituted)
    lines: list[Box] = []
    # A value that only changes its unit keeps its symbol, and a typed value is its own substitution.
    is_same = isinstance(symbolic, tree.Name) and sheet.symbol(symbolic.name) == left
    if not is_same and not isinstance(symbolic, _LEAVES) and (worked.details.named or worked.details.skipped):
        lines.append(sheet.math(symbolic))
    result = worked.result.leaf
    for reduction in worked.details.reductions:
        is_short = 1 < reduction.count <= _MOST_WRITTEN_OUT
        if is_short and substituted is reduction.total.leaf and (terms := reduction.written_out()) is not substituted:
            lines.append(sheet.math(terms))
    if not _says_the_same(substituted, unconverted(result)):
        lines.append(sheet.math(worked.substituted))
    if worked.unconverted:
        lines.append(sheet.math(worked.unconverted.leaf))
    lines.append(sheet.math(result))
    return Equation(left, [("=", line) for line in lines])


def _says_the_same(first: Expr, second: Expr) -> bool:
    if isinstance(first, tree.Number) and isinstance(second, tree.Number):
        return notation(first.unit) == notation(second.unit)
    return isinstance(first, tree.Text | tree.Missing) and type(first) is type(second)


def _check(sheet: Sheet, worked: Worked) -> list[Block]:
    failure = "fails" if worked.node.severity == "error" else "warning"
    verdict = {"yes": "passes", "no": failure}.get(worked.result.printed.text, "not applicable")
    found = [sheet.math(worked.substituted), _WIDE, Upright(f"({verdict})")]
    return [
        Equation(None, [("", sheet.math(worked.symbolic))], ["Required:"]),
        Equation(None, [("", Row(found))], ["Found:"]),
    ]


def _solve(sheet: Sheet, worked: Worked, bounds: tuple[Expr, Expr]) -> list[Block]:
    node, quadratic = worked.node, worked.quadratic
    assert node.root
    unknown = next(part for part in tree.walk(worked.symbolic) if isinstance(part, tree.Unknown))
    name = sheet.symbol(unknown.name)
    within = tree.Compare((bounds[0], unknown, bounds[1]), ("<=", "<="))
    equations = [worked.symbolic, worked.substituted] if worked.details.named else [worked.symbolic]
    equations += [quadratic.collected] if quadratic and quadratic.collected else []
    blocks: list[Block] = [Equation(None, [("", sheet.math(equation))]) for equation in equations]
    if quadratic is None:
        found = Equation(name, [("=", sheet.math(worked.result.leaf))])
        return [*blocks, Paragraph(["The one root in ", Math(sheet.math(within)), ", found numerically:"]), found]
    roots = [(quadratic.formula, worked.result.leaf)]
    if quadratic.other_formula and quadratic.other:
        roots.append((quadratic.other_formula, quadratic.other.leaf))
    for (formula, leaf), is_rejected in zip(roots, (node.root.rejected, not node.root.rejected), strict=False):
        result = sheet.math(leaf)
        marked = Row([result, _WIDE, Upright("(rejected)")]) if is_rejected else result
        blocks.append(Equation(name, [("=", sheet.math(formula)), ("=", marked)]))
    return [*blocks, Paragraph(["The root that is taken lies in ", Math(sheet.math(within)), "."], "note")]


def _details(sheet: Sheet, details: Substitution) -> Iterator[Block]:
    for aside in details.asides:
        yield _aside(sheet, aside)
        yield from _details(sheet, aside.inner)
    for reduction in details.reductions:
        yield from reduction_blocks(sheet, reduction)
    if details.skipped:
        skipped = listed([Math(sheet.math(expr))] for expr in details.skipped)
        yield Paragraph(["Skipped, being N/A: ", *skipped, "."], "note")


def _aside(sheet: Sheet, aside: Aside) -> Equation:
    lines = [("=", sheet.math(aside.substituted)), ("=", sheet.math(aside.result.leaf))]
    if isinstance(aside.symbolic, tree.Number):
        return Equation(lines[0][1], lines[1:], ["where"])
    return Equation(sheet.math(aside.symbolic), lines, ["where"])


def _remarks(sheet: Sheet, worked: Worked) -> Inlines:
    node = worked.node
    remarks = [*_look_ups(sheet, worked)]
    if node.about.display_floor and (reported := sheet.printer.reported(worked.element)).text.startswith("<"):
        remarks.append(["Reported as ", *figure(reported)])
    if node.unit.level or node.unit is DECIBEL or node.unit.offset or worked.details.reductions:
        remarks += _scales(worked.symbolic)
    if (node.about.note or node.about.source) and sheet.is_first_time(node.name):
        remarks += [[" ".join(node.about.note.split())]] if node.about.note else []
        remarks += [["Source: ", *sheet.source(node)]] if node.about.source else []
    return listed(map(sentence, remarks), " ")


def _look_ups(sheet: Sheet, worked: Worked) -> Iterator[Inlines]:
    if not sheet.graph.axes:
        return
    keys = {
        id(pick.value) for part in tree.walk(worked.symbolic) if isinstance(part, tree.Select) for pick in part.picks
    }
    found = {id(leaf): (key, leaf) for key, leaf in worked.details.named if id(key) in keys}
    for key, leaf in found.values():
        yield ["Looked up for ", Math(Row([sheet.math(key), Operator("="), sheet.math(leaf)]))]


def _scales(symbolic: Expr) -> list[Inlines]:
    """What a change of reference adds, and what as_level renames."""
    remarks: dict[object, Inlines] = {}
    for part in tree.walk(symbolic):
        if isinstance(part, tree.Convert) and part.unit.level and part.offset:
            verb, size = "adds" if part.offset > 0 else "takes off", abs(part.offset)
            amounts = [Math(quantity_box(f"{size:.{places}f}", DECIBEL)) for places in (1, 4)]
            ends = [Math(unit_box(unit)) for unit in (part.operand.unit, part.unit)]
            remarks[part.operand.unit, part.unit] = [
                "From ",
                ends[0],
                " to ",
                ends[1],
                f" {verb} ",
                amounts[0],
                " (",
                amounts[1],
                ")",
            ]
        elif isinstance(part, tree.Call) and part.function == "as_level" and not _is_weighting(part):
            before = part.arguments[0].unit
            old: Inlines = [Math(unit_box(before))] if before.dimension else ["a pure number"]
            remarks[before, part.unit] = [
                "The number is kept, and its scale changes from ",
                *old,
                " to ",
                Math(unit_box(part.unit)),
            ]
    return list(remarks.values())


def _is_weighting(call: tree.Call) -> bool:
    return any(
        isinstance(term, tree.Call) and term.function == "a_weighting" for term in tree.children(call.arguments[0])
    )
