"""Calls of the language's functions, with the cells and ranges that their forms take."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from calcgraph.functions.levels import NOMINAL_BANDS
from calcgraph.render.workbook import forms, lookups, terms
from calcgraph.render.workbook.terms import NOT_APPLICABLE, Term, listed
from calcgraph.syntax.tree import Call, Expr
from calcgraph.units.conversion import decibel_factor
from calcgraph.units.unit import HERTZ, TRUTH

if TYPE_CHECKING:
    from calcgraph.render.workbook.translation import Translator

_MOST_LISTED = 20
_TERMS_OF = {"sum": "Terms of the sum", "mean": "Terms of the mean", "integral": "Integrand", "count": "Counted"}


def translated(bench: Translator, call: Call) -> Term:
    name, first = call.function, call.arguments[0]
    if name == "interp":
        return lookups.interpolated(bench, call)
    if call.over:
        return _reduction(bench, call)
    if name == "as_level":
        return bench.term(first)
    if name in ("min", "max", "db_sum"):
        return _of_several(bench, call)
    if name == "a_weighting":
        return _a_weighting(bench, call)
    form = forms.OF_VALUES[name]
    if name in ("level", "amplitude"):
        level = call.unit.level or first.unit.level
        assert level
        decibels, reference = terms.number(decibel_factor(level)), terms.number(float(level.digits))
        return form.of(x=bench.operand(first, 2), decibels=decibels, reference=reference)
    operands = bench.operands(call.arguments, 2 * form.repeats)
    if len(operands) == 1:
        return form.of(x=operands[0])
    return terms.multiplied([form.of(x=terms.multiplied(operands, (1, -1))), operands[1]], (1, 1))


def _of_several(bench: Translator, call: Call) -> Term:
    """MIN and MAX skip the text "N/A" only in a cell, so a term that may be N/A gets one."""
    arguments = call.arguments
    if len(arguments) > _MOST_LISTED:
        runs = (arguments[start : start + _MOST_LISTED] for start in range(0, len(arguments), _MOST_LISTED))
        return bench.term(replace(call, arguments=tuple(replace(call, arguments=run) for run in runs)))
    operands = [
        bench.brief(argument) if term.gaps else term
        for argument, term in zip(arguments, bench.operands(arguments, 2), strict=True)
    ]
    if call.function == "db_sum":
        energies = ((term, forms.ENERGY.of(x=term).text) for term in operands)
        listing = "+".join(f"IF({term.gaps[0]},0,{energy})" if term.gaps else energy for term, energy in energies)
    else:
        listing = ",".join(term.text for term in operands)
    gaps = (listed("AND", [term.gaps[0] for term in operands]),) if all(term.gaps for term in operands) else ()
    return forms.OF_VALUES[call.function].of(x=Term(listing, gaps=gaps))


def _a_weighting(bench: Translator, call: Call) -> Term:
    """A nominal band stands for its exact centre."""
    band, frequency = bench.brief(call.arguments[0], "Frequency"), bench.value(call.arguments[0])
    with np.errstate(all="ignore"):
        number = np.rint(10 * np.log10(frequency))
        mantissa = frequency / 10 ** np.floor(number / 10)
        is_nominal = (np.abs(mantissa[..., None] / NOMINAL_BANDS - 1) < 1e-9).any(axis=-1)
        exact = np.where(is_nominal, 10 ** (number / 10), frequency)
    n = bench.helper(forms.BAND_NUMBER.of(x=band), number, "Band number", part_of=call)
    note = "A nominal band stands for its exact centre, 10^(n/10) Hz."
    centre = bench.helper(forms.EXACT_FREQUENCY.of(x=band, n=n), exact, "Exact frequency", HERTZ, note, call)
    weighting = forms.OF_VALUES["a_weighting"].of(x=centre)
    return bench.helper(weighting, bench.value(call), "A-weighting", call.unit, "IEC 61672-1", call)


def _reduction(bench: Translator, call: Call) -> Term:
    store, over, operand = bench.store, tuple(axis.name for axis in call.over), call.arguments[0]
    with bench.crossing(over):
        cells = _terms(bench, call, operand, over)
    reference = store.references.alone(cells.text)
    assert reference
    form = forms.COUNT_OF_TRUE if call.function == "count" and operand.unit is TRUTH else forms.OVER_AXES[call.function]
    ranges, axis = {"x": store.range(reference, over)}, bench.graph.axes[over[0]]
    if "{points}" in form.text:
        ranges["points"] = store.whole(store.points(axis))
    if "{widths}" in form.text:
        ranges["widths"] = store.whole(store.widths(axis))
    if not cells.gaps:
        return form.of(**ranges)
    enough = f"={math.prod(bench.graph.shape(over))}" if form.gap == "all" else ">0"
    return form.of(**ranges)._replace(gaps=(f"COUNTIF({ranges['x'].text},{NOT_APPLICABLE}){enough}",))


def _terms(bench: Translator, call: Call, operand: Expr, over: tuple[str, ...]) -> Term:
    """A reference to a block in which a range spans these axes."""
    if call.function == "db_sum":
        with np.errstate(all="ignore"):
            energy = 10 ** (bench.value(operand) / 10)
        term, note = forms.ENERGY.of(x=bench.operand(operand, 2)), f"10^(L/10), where L = {bench.spelt(operand)}"
        return bench.helper(
            term, np.where(np.isinf(energy), np.nan, energy), "Energies", note=note, part_of=operand, last=over
        )
    term = bench.term(operand)
    if reference := bench.store.references.alone(term.text):
        shape = reference.block.shape
        # The widths of an integral go down, and SUMPRODUCT wants both ranges one way.
        is_turned = call.function == "integral" and shape.across in over
        if set(over) <= reference.free and shape.has_range(over) and not is_turned:
            return term
    # Along a single axis a range may as well go across.
    is_row = call.function != "integral" and len(over) == 1 and bench.store.references.axes(term.closed) == set(over)
    return bench.keep(term, operand, _TERMS_OF.get(call.function, "Values compared"), () if is_row else over)
