"""Reading inputs and axes that come from Python."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from calcgraph.api.results import Value, keys_of
from calcgraph.diagnostics import TextError, error
from calcgraph.documents.model import AxisSpec, Document
from calcgraph.documents.values import Cell, Scalar
from calcgraph.graph.overrides import Numbers, Override
from calcgraph.graph.selection import argument
from calcgraph.units.registry import from_pint, is_pint
from calcgraph.units.unit import ONE


def overrides_from(inputs: Mapping[str, Any]) -> Iterator[Override]:
    for selector, given in inputs.items():
        try:
            yield Override(argument(selector), _value(given))
        except TextError as mistake:
            raise error(f"the input '{selector}': {mistake.message}", hint=mistake.hint) from None


def _value(given: Any) -> Scalar | Numbers:
    unit = over = labels = None
    if isinstance(given, Mapping):
        if "value" not in given or not set(given) <= {"value", "unit", "over"}:
            raise TextError(
                "a mapping has the keys 'value', 'unit' and 'over'", "to set one element, use 'name[label]'"
            )
        given, unit, over = given["value"], given.get("unit"), given.get("over")
        over = (over,) if isinstance(over, str) else None if over is None else tuple(over)
    if isinstance(given, Value):
        labels = keys_of(given)
        given, unit, over = given.value, given.unit, over or tuple(given.axes) or None
    elif is_pint(given):
        if unit:
            raise TextError("a pint quantity has its own unit")
        given, unit = from_pint(given)
    if given is None or isinstance(given, str):
        return argument("N/A" if given is None else f"{given} {unit or ''}".rstrip())
    try:
        array = np.ma.filled(given.astype(float), np.nan) if np.ma.isMaskedArray(given) else np.asarray(given)
        if array.dtype == object and all(each is None or isinstance(each, int | float) for each in array.flat):
            array = array.astype(float)  # None is N/A
        if array.dtype.kind not in "iuf":
            raise TypeError
    except (TypeError, ValueError, OverflowError):
        raise TextError("it must be text such as '4 m/s', a number, a pint quantity or an array of numbers") from None
    if array.ndim:
        return Numbers(array.astype(float), unit, over, labels)
    return argument("N/A" if np.isnan(array) else f"{array.item()!r} {unit or ''}".rstrip())


def axes_from(axes: Mapping[str, Any], document: Document) -> dict[str, AxisSpec]:
    specs = {}
    for name, given in axes.items():
        typed = argument(name)
        if isinstance(given, int) and given > 1:
            first, last = (Cell(end, str(end), None, str(end), typed.position) for end in (1, given))
            specs[name] = AxisSpec(typed, spread=(first, last, given), unit=ONE)
            continue
        try:
            labels, unit = from_pint(given) if is_pint(given) else ([1] if isinstance(given, int) else given, None)
            if isinstance(labels, str) or not np.iterable(labels) or not list(labels):
                raise TextError("give a list of labels, a count, or a pint array")
            scalars = tuple(Scalar(str(label), typed.position) for label in labels)
            specs[name] = AxisSpec(typed, labels=scalars, unit=document.units.parse(unit) if unit else None)
        except TextError as mistake:
            raise error(f"the axis '{name}': {mistake.message}", hint=mistake.hint) from None
    return specs
