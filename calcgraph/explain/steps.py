"""The worked step: one element as symbols, as numbers, and as a result. Every format and the trace are made from it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, fields, replace

import numpy as np

from calcgraph.evaluation.frame import raising
from calcgraph.evaluation.values import Values
from calcgraph.explain.operands import Goal, Operand, lengthen, operand_of
from calcgraph.explain.printing import Printer, printed_value, trimmed, unconverted
from calcgraph.explain.substituter import Place, Substituter
from calcgraph.explain.substitution import Substitution, Workbench
from calcgraph.functions.declaration import whole
from calcgraph.functions.fitting import is_plain
from calcgraph.graph.names import REJECTED
from calcgraph.graph.nodes import Node, Root
from calcgraph.syntax import tree
from calcgraph.syntax.printer import spell
from calcgraph.syntax.tree import Element, Expr
from calcgraph.units.unit import ONE, TRUTH, multiply


@dataclass(slots=True)
class Condition:
    symbolic: Expr
    substituted: Expr
    holds: bool | None


@dataclass(slots=True)
class Quadratic:
    collected: Expr | None  # the equation as a x² + b x + c = 0 in numbers, where it was not written so
    formula: Expr  # for the root that is taken
    other_formula: Expr | None
    other: Operand | None  # the root that is not


@dataclass(slots=True)
class Worked:
    element: Element
    node: Node
    symbolic: Expr  # of the branch that was taken; for a solve, the equation
    substituted: Expr  # a function over axes stands in it as its total
    result: Operand
    details: Substitution  # its asides, reductions and skipped values
    typed: str = ""  # the expression as its author wrote it
    unconverted: Operand | None = None  # the result as the numbers give it, where that is in another unit
    conditions: list[Condition] = field(default_factory=list)  # those that were tried, in order
    label: str = ""  # that chose the expression
    bounds: tuple[Expr, Expr] | None = None  # of a solve
    quadratic: Quadratic | None = None

    @property
    def uses(self) -> list[Element]:
        """The elements that it is worked from. A pack's input that only passes a value on is looked through."""
        return self.details.uses()

    def calculation(self) -> str:
        """An expression of the language without names, which gives the result. For a numerical root, the residual."""
        if isinstance(self.result.leaf, tree.Missing):
            return "N/A"
        if self.quadratic:
            return spell(self.quadratic.formula)
        terms = {id(reduction.total.leaf): reduction.written_out() for reduction in self.details.reductions}
        if self.bounds is None:
            return spell(_replaced(self.substituted, terms, None) if terms else self.substituted)
        assert isinstance(self.substituted, tree.Compare)
        return spell(_replaced(tree.Sum(self.substituted.operands, (1, -1)), terms, self.result.leaf))


def _replaced(expr: Expr, leaves: dict[int, Expr], unknown: Expr | None) -> Expr:
    if unknown and isinstance(expr, tree.Unknown):
        return unknown
    if not tree.children(expr):
        return leaves.get(id(expr), expr)
    changes: dict[str, object] = {}
    for each in fields(expr):
        part = getattr(expr, each.name)
        if isinstance(part, Expr):
            changes[each.name] = _replaced(part, leaves, unknown)
        elif isinstance(part, tuple) and part and isinstance(part[0], Expr):
            changes[each.name] = tuple(_replaced(item, leaves, unknown) for item in part)
    return replace(expr, **changes)  # type: ignore[arg-type]


class Explainer:
    def __init__(self, values: Values, most_terms: int | None = None) -> None:
        """A function over axes with more than `most_terms` terms has only the first ones worked."""
        self.values, self.graph = values, values.graph
        self.printer = Printer(values)
        self._bench = Workbench(self.printer, most_terms)

    def work(self, element: Element) -> Worked:
        """Of a node that is computed."""
        node = self.graph.nodes[element.node]
        assert node.expr is not None
        result = operand_of(self.printer(element), element)
        numbers = Substituter(self._bench, node)
        step = Worked(element, node, node.expr, node.expr, result, numbers.details)
        step.typed = node.typed[0].typed.text if node.typed else spell(node.expr)
        place = dict(zip(node.axes, element.at, strict=True))
        with raising():
            goals = self._solve(step, numbers, node.root, place) if node.root else self._formula(step, numbers, place)
            step.details.settle(goals[0] if len(goals) == 1 else lambda: all(goal() for goal in goals))
        return step

    def _formula(self, step: Worked, numbers: Substituter, place: Place) -> list[Goal]:
        details, node = step.details, step.node
        goals = self._choose(step, numbers, step.symbolic, place) if isinstance(step.symbolic, tree.Cases) else []
        if isinstance(step.symbolic, tree.ByLabel):
            index = place[step.symbolic.axis]
            step.label = self.graph.axes[step.symbolic.axis].caption(index)
            step.symbolic, step.typed = step.symbolic.results[index], node.typed[index].typed.text
        expr = step.symbolic
        if not isinstance(expr, tree.Convert) or expr.evident or not step.result.printed.is_number:
            step.substituted = numbers.of(expr, place)
            return [*goals, details.gives(step.substituted, step.result)]
        step.substituted = numbers.of(expr.operand, place)
        if not isinstance(unconverted(step.substituted), tree.Number):
            value = self.values.part(node, expr.operand, place)
            step.unconverted = before = operand_of(trimmed(printed_value(value, expr.operand.unit, self.graph)))
            lengthen([before], details.gives(replace(expr, operand=before.leaf), step.result))
            goals.append(details.gives(step.substituted, before))
        return [*goals, details.gives(replace(expr, operand=step.substituted), step.result)]

    def _choose(self, step: Worked, numbers: Substituter, cases: tree.Cases, place: Place) -> list[Goal]:
        goals, typed = [], step.node.typed
        step.symbolic, step.typed = cases.otherwise or tree.Missing(), typed[-1].typed.text
        for index, condition in enumerate(cases.conditions):
            verdict = self.values.part(step.node, condition, place)
            substituted = numbers.of(condition, place)
            step.conditions.append(Condition(condition, substituted, None if math.isnan(verdict) else bool(verdict)))
            goals.append(step.details.gives(substituted, operand_of(printed_value(verdict, TRUTH, self.graph))))
            if math.isnan(verdict):
                step.symbolic, step.typed = tree.Missing(), "N/A"
            elif verdict:
                step.symbolic, step.typed = cases.results[index], typed[2 * index + 1].typed.text
            if verdict != 0:
                break
        return goals

    def _solve(self, step: Worked, numbers: Substituter, root: Root, place: Place) -> list[Goal]:
        calculator = self._bench.calculator
        step.substituted = equation = numbers.of(step.symbolic, place)
        step.bounds = (numbers.of(root.lower, place), numbers.of(root.upper, place))
        if not isinstance(found := step.result.leaf, tree.Number):
            return [lambda: True]
        goals = self._quadratic(step, numbers, root, place) if root.quadratic and is_plain(step.node.unit) else []
        if step.quadratic and not step.quadratic.collected:
            return goals
        assert isinstance(equation, tree.Compare)
        residual = tree.Sum(equation.operands, (1, -1))

        def brackets_the_root() -> bool:
            signs = set()
            for shift in (-step.result.tolerance, 0, step.result.tolerance):
                calculator.unknown = np.asarray(found.value + shift)
                signs.add(float(np.sign(calculator.value(residual))))
            return 0 in signs or {-1, 1} <= signs

        return [*goals, brackets_the_root]

    def _quadratic(self, step: Worked, numbers: Substituter, root: Root, place: Place) -> list[Goal]:
        assert root.quadratic
        node, details = step.node, step.details
        sizes = [self.values.part(node, part, place) for part in root.quadratic]
        as_written = all(isinstance(unconverted(part), tree.Name | tree.Number) for part in root.quadratic)
        coefficients = []
        for part, size, power in zip(root.quadratic, sizes, (2, 1, 0), strict=True):
            unit = multiply(multiply(ONE, root.residual.unit), node.unit, -power)
            if as_written and not isinstance(part, tree.Convert) and part.unit.dimension == unit.dimension:
                coefficients.append(numbers.of(part, place))
            else:
                as_written = False
                details.operands.append(operand := operand_of(trimmed(printed_value(size, unit, self.graph))))
                coefficients.append(operand.leaf)
        a, b, c = coefficients
        unknown = tree.Unknown(node.name.removesuffix(REJECTED), unit=node.unit)
        terms = (tree.Product((a, tree.Power(unknown, whole(2))), (1, 1)), tree.Product((b, unknown), (1, 1)), c)
        collected = None if as_written else tree.Compare((tree.Sum(terms, (1, 1, 1)), whole(0)), ("==",))
        if not sizes[0]:
            step.quadratic = Quadratic(collected, tree.Product((tree.Negate(c), b), (1, -1)), None, None)
            return [details.gives(step.quadratic.formula, step.result)]
        # The root with + before the square root lies beyond the vertex where a is positive.
        sign = 1 if (step.result.printed.value + sizes[1] / (2 * sizes[0])) * sizes[0] >= 0 else -1
        other_element = Element(unknown.name if root.rejected else node.name + REJECTED, step.element.at)
        other = operand_of(self.printer(other_element), other_element)
        formula, other_formula = _root_formula(a, b, c, sign), _root_formula(a, b, c, -sign)
        step.quadratic = Quadratic(collected, formula, other_formula, other)
        return [details.gives(formula, step.result), details.gives(other_formula, other)]


def _root_formula(a: Expr, b: Expr, c: Expr, sign: int) -> Expr:
    discriminant = tree.Sum((tree.Power(b, whole(2)), tree.Product((whole(4), a, c), (1, 1, 1))), (1, -1))
    above = tree.Sum((tree.Negate(b), tree.Call("sqrt", (discriminant,))), (1, sign))
    return tree.Product((above, tree.Product((whole(2), a), (1, 1))), (1, -1))
