"""One name to its atom, or to the reason why it has none."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from calcgraph.diagnostics import suggest
from calcgraph.units.registry import definition, explicit_definition
from calcgraph.units.unit import Atom
from calcgraph.units.vocabulary import ABBREVIATIONS, RUN_TOGETHER, refusals, spellings

# Characters that look the same: Greek mu and the micro sign, the ohm, kelvin and angstrom signs and their letters.
LOOKALIKES = str.maketrans("\u03bc\u2126\u212a\u212b\u02da", "\u00b5\u03a9K\u00c5°")


@cache
def standard_atom(name: str) -> Atom | None:
    if entry := spellings().get(name):
        return Atom(entry.name, entry.symbol, *definition(entry.definition), entry.role)
    if name not in refusals() and (found := explicit_definition(name)):
        return Atom(name, name.replace("_", " "), *found)
    return None


def atom_named(name: str) -> Atom:
    """The atom of a name that the vocabulary is known to hold."""
    atom = standard_atom(name)
    if atom is None:
        raise KeyError(name)
    return atom


def is_ordinary(name: str) -> bool:
    return name in spellings() or name in ABBREVIATIONS or name in RUN_TOGETHER


def why_unknown(name: str, own_names: Iterable[str]) -> tuple[str, str]:
    """The message and the hint for a name that is no unit."""
    if name in refusals():
        why, hint = refusals()[name]
        return f"'{name}' {why}", hint
    message = f"unknown unit '{name}'"
    known = [*own_names, *spellings(), *ABBREVIATIONS, *RUN_TOGETHER]
    for folded in (name.casefold(), name.casefold().rstrip("0123456789")):
        if same := [each + name[len(each) :] for each in known if each.casefold() == folded]:
            return message, f"case matters: did you mean {' or '.join(map(repr, same))}?"
    if name.lower() in refusals():
        return message, refusals()[name.lower()][1]
    own = f"a unit of your own is declared under 'units:', as in {name}: new"
    if name.endswith("s") and name[:-1] in known:
        return message, f"a symbol takes no plural: did you mean '{name[:-1]}'?"
    nearest = suggest(name, known)
    return message, f"{nearest} Otherwise, {own}" if nearest else own
