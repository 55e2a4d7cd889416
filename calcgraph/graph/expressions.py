"""Checking one expression: its names, its axes, and through the functions' rules its units."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from calcgraph.diagnostics import TextError, listing, suggest
from calcgraph.functions import OF_VALUES, OVER_AXES, operators
from calcgraph.functions.fitting import expect, settle
from calcgraph.functions.levels import mixed_reference
from calcgraph.graph.axes import Axis
from calcgraph.graph.layout import Unusable
from calcgraph.graph.names import Names
from calcgraph.graph.nodes import Node, Scope
from calcgraph.syntax import tree
from calcgraph.syntax.tree import Expr, Pick
from calcgraph.units.unit import ANY, ONE, TEXT, TRUTH

_OTHER_NAMES = {
    "log": "write ln(x) for the natural logarithm, or log10(x)",
    "average": "write mean(x over axis)",
    "pow": "write x^n",
    "power": "write x^n",
    "if": "use 'when', with 'if' and 'then', in place of 'expr'",
}


class LabelLeftOut(TextError):
    """A pack selects a label that it lists, and that its user's axis does not have."""


class Checker:
    """Turns trees as parsed into checked trees. Raises TextError, or Unusable."""

    def __init__(self, names: Names, nodes: dict[str, Node], scope: Scope, mixed_references: set[str]) -> None:
        self.names = names
        self.nodes = nodes
        self.axes = names.shared.axes
        self.scope = scope
        self.unknown: tree.Unknown | None = None
        self.mixed_references = mixed_references

    def ordered(self, axes: Iterable[str]) -> tuple[str, ...]:
        wanted = set(axes)
        return tuple(name for name in self.axes if name in wanted)

    def joined(self, parts: Iterable[Expr]) -> tuple[str, ...]:
        axes: tuple[str, ...] = ()
        for part in parts:
            if part.axes and part.axes != axes:
                axes = self.ordered(axes + part.axes) if axes else part.axes
        return axes

    def check(self, expr: Expr) -> Expr:
        span = expr.span
        match expr:
            case tree.Name():
                return self._name(expr)
            case tree.Number():
                return self._number(expr)
            case tree.Text():
                return replace(expr, unit=TEXT)
            case tree.Missing():
                return replace(expr, unit=ANY)
            case tree.Select():
                return self._select(expr)
            case tree.Call():
                return self._call(expr)
        parts = tuple([self.check(part) for part in tree.children(expr)])
        match expr:
            case tree.Product():
                result = operators.product(parts, expr.powers, span)
            case tree.Sum():
                result = operators.add(parts, expr.signs, span)
            case tree.Power():
                result = operators.power(parts[0], parts[1], span)
            case tree.Negate():
                result = operators.negate(parts[0], span)
            case tree.Compare():
                self._check_labels(parts)
                result = operators.compare(parts, expr.operators, span)
            case tree.Logic():
                conditions = tuple(expect(part, TRUTH, f"each side of '{expr.operator}'") for part in parts)
                result = tree.Logic(expr.operator, conditions, span=span, unit=TRUTH)
            case _:
                result = tree.Not(expect(parts[0], TRUTH, "what follows 'not'"), span=span, unit=TRUTH)
        result.axes = self.joined(parts)
        return result

    def _name(self, name: tree.Name) -> Expr:
        full = self.names.find(self.scope, name.name)
        if full is None:
            if name.name not in self.scope.axes:
                raise self.names.unknown(self.scope, name.name, name.span)
            axis = self.names.axis(self.scope, name.name)
            return tree.AxisValue(axis.name, span=name.span, unit=axis.unit, axes=(axis.name,))
        if self.unknown and full == self.unknown.name:
            return replace(self.unknown, span=name.span)
        node = self.nodes.get(full)
        if node is None:
            raise Unusable
        return tree.Name(full, span=name.span, unit=node.unit, axes=node.axes)

    def _number(self, number: tree.Number) -> Expr:
        """`2 m * h` and `2h` are lone quantities by the grammar, though a formula may have been meant."""
        if number.lone and number.unit.terms:
            text = number.unit.text
            is_tight = number.span[1] - number.span[0] == len(number.digits) + len(text)
            pieces = text.replace(" / ", "*").split("*")
            for name in pieces if is_tight else pieces[1:]:
                if self.names.find(self.scope, name.strip()):
                    hint = f"write {number.digits} [{text}] for a quantity; put * before a name, and units in brackets"
                    raise TextError(f"'{name.strip()}' could be a unit or a name here", hint, number.span)
        return number

    def _labelled_by(self, expr: Expr) -> Axis | None:
        while isinstance(expr, tree.Select):
            expr = expr.target
        if isinstance(expr, tree.AxisValue):
            return self.axes[expr.axis]
        if isinstance(expr, tree.Call) and expr.over and expr.unit is TEXT:
            return self.axes[expr.over[0].name]
        return self.axes.get(self.nodes[expr.name].one_of) if isinstance(expr, tree.Name) else None

    def _check_labels(self, operands: tuple[Expr, ...]) -> None:
        """A misspelt label would only ever be unequal, and nobody would know."""
        for axis in map(self._labelled_by, operands):
            if axis is None or axis.is_open:
                continue
            listed = self.scope.listed.get(axis.name, axis)
            for text in operands:
                if isinstance(text, tree.Text) and listed.find(text.value) is None:
                    raise _at(listed.no_such(text.value), text.span)

    def _select(self, select: tree.Select) -> Expr:
        target = self.check(select.target)
        picks: dict[str, Pick] = {}
        for typed in select.picks:
            pick = self._pick(target, typed, set(picks))
            assert pick.axis
            picks[pick.axis] = pick
        looked_up = [pick.value for pick in picks.values() if pick.value]
        axes = self.ordered([*(axis for axis in target.axes if axis not in picks), *self.joined(looked_up)])
        return tree.Select(target, tuple(picks.values()), span=select.span, unit=target.unit, axes=axes)

    def _pick(self, target: Expr, pick: Pick, taken: set[str]) -> Pick:
        if pick.axis is None:
            assert pick.label is not None
            return self._pick_label(self._axis_with(pick.label, target, taken, pick), pick.label, pick)
        axis = self.names.axis(self.scope, pick.axis, pick.span)
        if axis.name in taken:
            raise TextError(f"the axis '{pick.axis}' is selected twice", span=pick.span)
        _require_axis(target, axis.name, pick.span)
        value = pick.value
        assert value is not None
        if isinstance(value, tree.Text):
            return self._pick_label(axis, value.value, pick)
        if isinstance(value, tree.Number):
            return self._pick_label(axis, value.digits if value.bare else f"{value.digits} {value.unit}", pick)
        if isinstance(value, tree.Name) and self._is_only_a_label(value.name, axis):
            return self._pick_label(axis, value.name, pick)
        value = self.check(value)
        numbered = not axis.is_numeric and value.unit is not TEXT and not value.unit.dimension
        value = expect(settle(value), ONE if numbered else axis.unit, f"a label of the axis '{pick.axis}'")
        return Pick(axis.name, value=value, span=pick.span)

    def _is_only_a_label(self, name: str, axis: Axis) -> bool:
        return axis.find(name) is not None and not self.names.find(self.scope, name) and name not in self.scope.axes

    def _axis_with(self, label: str, target: Expr, taken: set[str], pick: Pick) -> Axis:
        free = [self.axes[name] for name in target.axes if name not in taken]
        own = [axis for axis in free if axis.name in self.scope.axes.values()]
        for axes in (own, free):
            holding = [axis for axis in axes if self.scope.listed.get(axis.name, axis).find(label) is not None]
            holding = holding or [axis for axis in axes if axis.is_open][:1]
            if len(holding) == 1:
                return holding[0]
            if holding:
                raise ambiguous_label(label, holding, pick.span)
        if any(axis.name in self.names.shared.broken for axis in free):
            raise Unusable
        mistake = unknown_label(label, free, pick.span)
        if free and self.names.find(self.scope, label):
            mistake.hint = f"to look up by the value of '{label}', name the axis: [{free[0].name} = {label}]"
        elif not free and self._is_unit(label):
            mistake.hint = f"a unit in brackets follows a number only: write (... * 1 [{label}])"
        raise mistake

    def _is_unit(self, text: str) -> bool:
        try:
            self.scope.document.units.parse(text)
        except TextError:
            return False
        return True

    def _pick_label(self, axis: Axis, label: str, pick: Pick) -> Pick:
        listed = self.scope.listed.get(axis.name, axis)
        index = listed.find(label)
        if axis.is_open:
            return Pick(axis.name, label, index=0, span=pick.span)
        if index is None:
            raise _at(listed.no_such(label), pick.span)
        if (index := axis.find(listed.key(index))) is None:
            message = f"this needs the label '{label}', which the axis '{axis.name}' leaves out"
            raise LabelLeftOut(message, f"add it to the axis, which has {axis.listed()}", pick.span)
        return Pick(axis.name, axis.caption(index), index=index, span=pick.span)

    def _call(self, call: tree.Call) -> Expr:
        function = (OVER_AXES if call.over else OF_VALUES).get(call.function)
        if function is None:
            raise _unknown_function(call)
        if not function.arguments[0] <= len(call.arguments) <= function.arguments[1]:
            usages = [table[call.function].usage for table in (OF_VALUES, OVER_AXES) if call.function in table]
            raise TextError(f"wrong number of arguments for {call.function}", f"write {' or '.join(usages)}", call.span)
        arguments = tuple(self.check(argument) for argument in call.arguments)
        over: list[tree.Name] = []
        for name in call.over:
            axis = self.names.axis(self.scope, name.name, name.span)
            if any(axis.name == earlier.name for earlier in over):
                raise TextError(f"the axis '{name.name}' is named twice", span=name.span)
            _require_axis(arguments[-1], axis.name, name.span)
            over.append(tree.Name(axis.name, span=name.span, unit=axis.unit))
        if call.function == "as_level":
            arguments = self._with_scale(*arguments)
        axes = tuple(axis for axis in self.joined(arguments) if all(axis != name.name for name in over))
        return function.rule(tree.Call(call.function, arguments, tuple(over), span=call.span, axes=axes))

    def _with_scale(self, value: Expr, scale: Expr) -> tuple[Expr, Expr]:
        if not isinstance(scale, tree.Text):
            raise TextError("as_level needs its scale in quotes", 'as in as_level(x, "dB(A)")', scale.span)
        if mixed := mixed_reference(value, self.mixed_references):
            message = "as_level keeps the number, and this level mixes references, so its number is not settled"
            raise TextError(message, "work it out first in a node with 'unit:'", mixed.span)
        try:
            return value, replace(scale, unit=self.scope.document.units.parse(scale.value))
        except TextError as mistake:
            raise _at(mistake, scale.span) from None


def _at(mistake: TextError, span: tree.Span) -> TextError:
    return TextError(mistake.message, mistake.hint, span)


def _require_axis(expr: Expr, axis: str, span: tree.Span) -> None:
    if axis not in expr.axes:
        hint = f"it varies over {listing(expr.axes)}" if expr.axes else "it is a single value"
        raise TextError(f"this value does not vary over '{axis}'", hint, span)


def ambiguous_label(label: str, axes: list[Axis], span: tree.Span) -> TextError:
    message = f"'{label}' is a label of both '{axes[0].name}' and '{axes[1].name}'"
    return TextError(message, f'name the axis: [{axes[0].name} = "{label}"]', span)


def unknown_label(label: str, axes: list[Axis], span: tree.Span) -> TextError:
    if not axes:
        return TextError(f"this value has no axis left for '{label}' to select along", span=span)
    if len(axes) == 1:
        return _at(axes[0].no_such(label), span)
    near = suggest(label, (each for axis in axes for each in axis.typed or ()))
    hint = near or "; ".join(f"{axis.name} has {axis.listed()}" for axis in axes)
    return TextError(f"'{label}' is not a label of {' or '.join(repr(axis.name) for axis in axes)}", hint, span)


def _unknown_function(call: tree.Call) -> TextError:
    name = call.function
    span = (call.span[0], call.span[0] + len(name))
    if known := OF_VALUES.get(name) or OVER_AXES.get(name):
        message = f"{name} does not go over an axis" if call.over else f"{name} needs an axis to go over"
        return TextError(message, f"write {known.usage}", call.span)
    if name == "log":
        return TextError("log is ambiguous: it means base e to some and base 10 to others", _OTHER_NAMES[name], span)
    hint = _OTHER_NAMES.get(name.lower()) or suggest(name, [*OF_VALUES, *OVER_AXES])
    return TextError(f"unknown function '{name}'", hint or f"to multiply, write {name} * (...)", span)
