"""Picking from a value by label, looking up in it, and interpolating in it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from calcgraph.functions.declaration import Array
from calcgraph.functions.reductions import neighbours
from calcgraph.render.workbook import forms, terms
from calcgraph.render.workbook.references import Reference
from calcgraph.render.workbook.terms import Term
from calcgraph.syntax.tree import Call, Expr, Pick, Select
from calcgraph.units.unit import TEXT

if TYPE_CHECKING:
    from calcgraph.render.workbook.translation import Translator


def labels_of(select: Select) -> dict[str, int]:
    """The picks that need no looking up."""
    return {pick.axis: pick.index for pick in select.picks if pick.axis and pick.index is not None}


def selected(bench: Translator, select: Select) -> Term:
    labels = labels_of(select)
    places = {pick.axis: _place(bench, select, pick, pick.value) for pick in select.picks if pick.axis and pick.value}
    with bench.crossing([*labels, *places], labels):
        if not places:
            return bench.term(select.target)
        table = _table(bench, select.target, tuple(places))
    return _indexed(bench, table, places)


def interpolated(bench: Translator, call: Call) -> Term:
    axis, store = bench.graph.axes[call.over[0].name], bench.store
    x, points = bench.brief(call.arguments[0], "Place to interpolate at"), store.whole(store.points(axis))
    place = bench.value(call.arguments[0])
    low, high = neighbours(place, axis.points)
    width = axis.points[high] - axis.points[low]
    share = np.where(low == high, 0, place - axis.points[low]) / np.where(low == high, 1, width)
    gap = place * 0  # keeps N/A
    among = f"Its position among the points of {axis.title.lower()}."

    def helper(form: forms.Form, title: str, values: Array, note: str, **more: Term) -> Term:
        return bench.helper(form.of(x=x, points=points, **more), values, title, note=note, part_of=call)

    below = helper(forms.PLACE_BELOW, "Point below", low + 1 + gap, among)
    above = helper(forms.PLACE_ABOVE, "Point above", high + 1 + gap, among)
    between = helper(forms.SHARE_BETWEEN, "Share of the way between them", share + gap, "", below=below, above=above)
    with bench.crossing([axis.name]):
        table = _table(bench, call.arguments[1], (axis.name,))
    below, above = (_indexed(bench, table, {axis.name: each}) for each in (below, above))
    return forms.OVER_AXES["interp"].of(share=between, below=below, above=above)


def _place(bench: Translator, select: Select, pick: Pick, key: Expr) -> Term:
    """A cell with the position of the key among the labels, from 1."""
    assert pick.axis
    axis, store = bench.graph.axes[pick.axis], bench.store
    form = forms.PLACE_OF_WORD if key.unit is TEXT else forms.PLACE_OF_NUMBER
    labels = store.points(axis) if axis.is_numeric or key.unit is TEXT else store.numbered(axis)
    term = form.of(x=bench.operand(key, 4), points=store.whole(labels))
    note = f"Where {bench.spelt(key)} stands among the labels of {axis.title.lower()}."
    return bench.helper(term, bench.index(pick, key) + 1, "Position for the look-up", note=note, part_of=select)


def _table(bench: Translator, expr: Expr, axes: tuple[str, ...]) -> Reference:
    term, references = bench.term(expr), bench.store.references
    reference = references.alone(term.text)
    if not reference or not reference.free >= set(axes):
        reference = references.alone(bench.keep(term, expr, "Table to look in", axes).text)
    assert reference
    return reference


def _indexed(bench: Translator, table: Reference, places: Mapping[str, Term]) -> Term:
    """The range may hold the rows of other axes too, which the index steps over."""
    block, store = table.block, bench.store
    down = {axis: store.references.stride(block, axis) for axis in places if axis != block.shape.across}
    steps = [f"({places[axis].text}-1)*{stride}" for axis, stride in down.items() if stride > 1]
    steps += [places[axis].text for axis, stride in down.items() if stride == 1][:1] or ["1"]
    steps += [f"{places[axis].text}-1" for axis, stride in down.items() if stride == 1][1:]
    indices = ["+".join(steps)] if down else []
    indices += [place.text for axis, place in places.items() if axis not in down]
    found = Term(
        f"INDEX({store.range(table, tuple(places)).text},{','.join(indices)})", gaps=terms.gaps_of(places.values())
    )
    return terms.maybe(found.closed, True) if block.has_gaps else found
