"""The spelling of decibel levels.

level     = "dB" ["(A)"] ["re" reference]
reference = [number] unit | [number] "(" [number] unit ")" "/" "(" [number] unit ")"
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from calcgraph.diagnostics import TextError
from calcgraph.units.numbers import split_number, starts_with_number
from calcgraph.units.registry import snapped
from calcgraph.units.unit import DECIBEL, ONE, Level, Unit, multiply

_LEVEL = re.compile(
    r"dB(?:\s*\(\s*(?P<bracketed>[A-Za-z]{1,3})\s*\)|[ -]?(?P<letter>[ACZ]))?"
    r"(?:,?\s+(?:re|ref)(?![A-Za-z])[.:]?\s*(?P<reference>.*)|\s*\((?:re|ref)\b[.:]?\s*(?P<enclosed>.*)\))?",
    re.DOTALL,
)
_GROUP = r"(?:[^()]|\([^()]*\))+"
_RATIO = re.compile(rf"\((?P<above>{_GROUP})\)\s*/\s*(?:\((?P<below>{_GROUP})\)|(?P<bare>[^\W\d]+))")
_UNWEIGHTED = ("", "Z", "lin", "Lin")


@contextmanager
def within(start: int) -> Iterator[None]:
    """Moves the span of an error in a piece of text to the whole text, in which the piece begins at `start`."""
    try:
        yield
    except TextError as error:
        if error.span:
            error.span = (error.span[0] + start, error.span[1] + start)
        raise


def parse_level(text: str, parse_unit: Callable[[str], Unit]) -> Unit | None:
    """The level that a stripped text spells; None when it is some other unit, as dB and dB/m are."""
    match = _LEVEL.fullmatch(text)
    if not match or text == "dB":
        return None
    weighting = match["bracketed"] or match["letter"] or ""
    if weighting != "A" and weighting not in _UNWEIGHTED:
        hint = "levels are A-weighted, dB(A), or unweighted, dB re 20 uPa"
        raise TextError(f"the weighting '{weighting}' is not supported", hint, (0, len(text)))
    weighting = "A" if weighting == "A" else ""
    group = "reference" if match["enclosed"] is None else "enclosed"
    if match[group] is None:
        level = Level("20", parse_unit("uPa"), weighting)
    elif not match[group].strip():
        raise TextError("a level needs its reference after 're'", "as in dB re 1e-9 m/s", (0, len(text)))
    else:
        with within(match.start(group)):
            level = _reference(match[group], weighting, parse_unit)
    return Unit(text, dimension=DECIBEL.dimension, level=level)


def _reference(text: str, weighting: str, parse_unit: Callable[[str], Unit], may_be_ratio: bool = True) -> Level:
    span = (0, len(text))
    digits, rest = "1", text.strip()
    if starts_with_number(text):
        _, digits, _, rest = split_number(text)
    with within(len(text.rstrip()) - len(rest)):
        if may_be_ratio and (match := _RATIO.fullmatch(rest)):
            level = _ratio(match, digits, weighting, parse_unit)
        else:
            level = Level(digits, parse_unit(rest) if rest else ONE, weighting)
    if level.unit.level or level.unit.offset or "decibel" in dict(level.unit.dimension):
        raise TextError(f"'{level.unit}' cannot be the reference of a level", "as in dB re 20 uPa", span)
    if not 1e-100 < level.magnitude < 1e100:
        raise TextError("a level's reference must be above zero, and of a physical size", "as in dB re 20 uPa", span)
    return level


def _ratio(match: re.Match[str], factor: str, weighting: str, parse_unit: Callable[[str], Unit]) -> Level:
    def part(group: str, weighting: str) -> Level:
        with within(match.start(group)):
            level = _reference(match[group], weighting, parse_unit, may_be_ratio=False)
        if sum(abs(math.log10(atom.scale) * power) for atom, power in level.unit.terms) > 100:
            raise TextError("this reference is too large or too small to calculate with", span=match.span(group))
        return level

    above, below = part("above", weighting), part("below" if match["below"] else "bare", "")
    if float(factor) != 1:
        digits = factor if float(above.digits) == 1 else _digits(float(factor) * float(above.digits))
        above = Level(digits, above.unit, weighting)
    digits = above.digits if float(below.digits) == 1 else _digits(float(above.digits) / float(below.digits))
    return Level(digits, multiply(above.unit, below.unit, -1), weighting, (above, below))


def _digits(number: float) -> str:
    return repr(snapped(number)).removesuffix(".0")
