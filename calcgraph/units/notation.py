"""A unit as a typesetter sets it."""

from __future__ import annotations

from fractions import Fraction
from functools import cache

from calcgraph.units.unit import Atom, Level, Terms, Unit

Runs = tuple[tuple[str, str], ...]  # upright text, and the superscript that follows it or ""

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
# Alone, °C would read as a point on the scale.
_LONE_DIFFERENCES = {"delta_degC": "K", "delta_degF": "Δ°F"}


@cache
def notation(unit: Unit) -> Runs:
    runs: list[tuple[str, str]] = []
    for text, raised in _level(unit.level) if unit.level else _product(unit.terms):
        if runs and not runs[-1][1]:
            text = runs.pop()[0] + text
        runs.append((text, raised))
    return tuple(runs)


@cache
def pretty(unit: Unit) -> str:
    """The notation in plain Unicode."""
    return "".join(text + _superscript(raised) for text, raised in notation(unit))


def is_sound_pressure(level: Level) -> bool:
    """Whether the reference is the 20 µPa that dB(A) leaves unsaid."""
    return not level.ratio and float(level.digits) == 20 and _product(level.unit.terms) == _text("µPa")


def _superscript(raised: str) -> str:
    if "/" in raised:
        return f"^({raised})"
    return f"^{raised}" if "." in raised else raised.translate(_RAISED)


def _text(text: str) -> Runs:
    return ((text, ""),)


def _exponent(power: Fraction) -> str:
    decimal = f"{float(power):g}"
    return (decimal if "e" not in decimal and Fraction(decimal) == power else str(power)).replace("-", "−")


def _power(atom: Atom, power: Fraction) -> tuple[str, str]:
    if power == 1:
        return atom.symbol, ""
    return f"({atom.symbol})" if " " in atom.symbol else atom.symbol, _exponent(power)


def _dotted(terms: Terms) -> Runs:
    powers = (_power(atom, power) for atom, power in terms)
    return tuple(("·" * bool(index) + text, raised) for index, (text, raised) in enumerate(powers))


def _product(terms: Terms) -> Runs:
    if len(terms) == 1 and terms[0][1] == 1 and terms[0][0].name in _LONE_DIFFERENCES:
        return _text(_LONE_DIFFERENCES[terms[0][0].name])
    above = tuple((atom, power) for atom, power in terms if power > 0)
    below = tuple((atom, -power) for atom, power in terms if power < 0)
    if not above or not below:
        return _dotted(terms)
    if len(below) == 1:
        return _dotted(above) + _text("/") + _dotted(below)
    return _dotted(above) + _text("/(") + _dotted(below) + _text(")")


def _number(digits: str) -> Runs:
    mantissa, _, exponent = digits.upper().partition("E")
    if not int(exponent or 0):
        return _text(mantissa)
    return (("10" if mantissa == "1" else f"{mantissa} × 10", _exponent(Fraction(int(exponent)))),)


def _reference(level: Level) -> Runs:
    unit = _product(level.unit.terms)
    return _number(level.digits) + (_text(" ") + unit if unit else ())


def _level(level: Level) -> Runs:
    name = f"dB({level.weighting})" if level.weighting else "dB"
    if level.weighting and is_sound_pressure(level):
        return _text(name)
    if not level.ratio:
        return _text(f"{name} re ") + _reference(level)
    if all(part.digits == "1" and part.unit.terms for part in level.ratio):
        start, (above, below) = "1 (", (_product(part.unit.terms) for part in level.ratio)
    else:
        start, (above, below) = "(", (_reference(part) for part in level.ratio)
    if start == "1 (" and len(terms := level.ratio[1].unit.terms) == 1 and terms[0][1] == 1:
        return _text(f"{name} re {start}") + above + _text(")/") + below
    return _text(f"{name} re {start}") + above + _text(")/(") + below + _text(")")
