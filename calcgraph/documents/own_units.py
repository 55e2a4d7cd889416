"""The entries under `units`, which may refer to each other in any order."""

from __future__ import annotations

import re
from functools import partial
from graphlib import CycleError, TopologicalSorter

from calcgraph.diagnostics import TextError
from calcgraph.documents.reading import Fields, Reading
from calcgraph.documents.values import Scalar


def define_units(document: Fields) -> None:
    reading = document.reading
    typed: dict[str, tuple[Scalar, Scalar]] = {}
    for name, data in document.named("units"):
        if definition := reading.scalar(data, name.text):
            typed[name.text] = (name, definition)
        else:
            reading.broken_units.add(name.text)
    needs = {name: [word for word in _words(pair[1].text) if word in typed] for name, pair in typed.items()}
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as cycle:
        path = cycle.args[1][::-1]
        cause = f"the unit '{path[0]}' is defined by itself: {' -> '.join(path)}"
        reading.refuse(cause, typed[path[0]][0].position, "define it by a standard unit, or as 'new'")
        reading.broken_units.update(typed)
        return
    for unit in order:
        faults = reading.faults
        reading.parsed(typed[unit][1], partial(_define, reading, typed[unit][0]))
        if reading.faults > faults:
            reading.broken_units.add(unit)


def _define(reading: Reading, name: Scalar, definition: str) -> None:
    try:
        reading.units.define(name.text, definition)
    except TextError as mistake:
        if mistake.span is not None:
            raise
        reading.report(name.problem(mistake))


def _words(text: str) -> list[str]:
    """The names in a definition, with and without a power written after them."""
    return [name for word in re.findall(r"[^\W\d]\w*", text) for name in (word, word.rstrip("234²³⁴"))]
