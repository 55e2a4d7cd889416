"""A position in a file, an error as data, and how both are shown."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from heapq import nlargest
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

_EXCERPT_WIDTH = 140
MOST_SHOWN = 50
_MOST_CHOICES = 5000
_MOST_COMPARED = 40


@dataclass(frozen=True, eq=False)
class Source:
    """A file that was read, or a piece of text from the command line."""

    name: str  # for messages: the path as the user would type it
    text: str  # decoded, with "\n" line ends; empty for a workbook
    label: str = ""  # for sheets: the same wherever the case is kept or run from
    path: Path | None = None
    sha256: str = ""

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")


class Position(NamedTuple):
    source: Source
    line: int  # from 1; the row of a workbook
    column: int  # from 1, in characters; the column of a workbook
    length: int = 1
    cell: str = ""  # "B7" or "Fleet!B7" in a table

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"


class Mark(NamedTuple):
    position: Position
    label: str


@dataclass(frozen=True)
class Problem:
    message: str  # the cause
    position: Position | None = None
    hint: str = ""  # the likely mend
    marks: tuple[Mark, ...] = ()  # drawn in place of the plain marker
    notes: tuple[str, ...] = ()
    severity: str = "error"

    def __str__(self) -> str:
        place = f"{self.position}: " if self.position else ""
        cell = f"cell {self.position.cell}: " if self.position and self.position.cell else ""
        marks = self.marks or ((Mark(self.position, ""),) if self.position else ())
        lines = [f"{place}{self.severity}: {cell}{self.message}", *_excerpt(marks)]
        lines += [f"  note: {note}" for note in self.notes]
        if self.hint:
            lines.append(f"  hint: {self.hint}")
        return "\n".join(map(printable, lines))


class CalcError(Exception):
    """The input is wrong. `problems` holds every independent mistake that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = tuple(dict.fromkeys(problems))

    def __str__(self) -> str:
        shown = [str(problem) for problem in self.problems[:MOST_SHOWN]]
        if len(self.problems) > MOST_SHOWN:
            shown.append("... and more: mend these first")
        return "\n\n".join(shown)


class TextError(Exception):
    """A mistake in a piece of text whose place in a file only the caller knows. `span` counts characters from 0."""

    def __init__(
        self,
        message: str,
        hint: str = "",
        span: tuple[int, int] | None = None,
        marks: tuple[tuple[tuple[int, int], str], ...] = (),
    ) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.span = span
        self.marks = marks


def error(message: str, position: Position | None = None, hint: str = "") -> CalcError:
    return CalcError(Problem(message, position, hint))


def in_file_order(problems: Iterable[Problem]) -> list[Problem]:
    def place(problem: Problem) -> tuple[str, int, int]:
        at = problem.position
        return (at.source.name, at.line, at.column) if at else ("", 0, 0)

    return sorted(problems, key=place)


def suggest(wrong: str, choices: Iterable[str]) -> str:
    """A hint that names the nearest choice, or "" when none is near."""
    from difflib import get_close_matches

    by_folded: dict[str, str] = {}
    for choice in islice(choices, _MOST_CHOICES):
        by_folded.setdefault(choice.casefold(), choice)
    folded = wrong.casefold()
    tails = [choice for choice in by_folded if choice.endswith(("." + folded, "/" + folded))]
    near = [folded] if folded in by_folded else tails
    if not near and len(folded) > 1:  # one letter is as near to any short word as to another
        # Measuring closeness is slow, so it is kept for the choices that share the most pairs of letters.
        pairs = set(pairwise(folded[:80]))

        def likeness(choice: str) -> float:
            return len(pairs.intersection(pairwise(choice[:80]))) - abs(len(choice) - len(folded)) / 4

        likely = nlargest(_MOST_COMPARED, by_folded, key=likeness)
        near = get_close_matches(folded[:80], likely, n=1)
    return f"did you mean '{by_folded[near[0]]}'?" if near else ""


def listing(items: Iterable[str], most: int = 12) -> str:
    texts = list(items)
    return ", ".join(texts[:most]) + (f", ... ({len(texts)} in all)" if len(texts) > most else "")


def printable(text: str) -> str:
    """Text that cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c == "\n" or unicodedata.category(c) not in ("Cc", "Cs") else " " for c in text)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def _excerpt(marks: tuple[Mark, ...]) -> list[str]:
    shown: list[str] = []
    previous = None
    skipped = 0
    for position, label in marks:
        lines = position.source.text.split("\n", position.line)  # no further: the file may be huge
        if not position.source.text or position.line > len(lines):
            continue
        line = lines[position.line - 1]
        start = position.column - 1
        gutter = f"  {position.line} | "
        if previous != (position.source, position.line) or not 0 <= start - skipped < _EXCERPT_WIDTH:
            skipped = max(0, start - 40) if start > _EXCERPT_WIDTH - 40 else 0
            shown.append((gutter + line[skipped : skipped + _EXCERPT_WIDTH]).rstrip())
        previous = (position.source, position.line)
        marked = line[start : min(start + position.length, skipped + _EXCERPT_WIDTH)]
        marker = " " * _width(line[skipped:start]) + "^" * max(1, _width(marked))
        shown.append(f"{'| ':>{len(gutter)}}{marker} {label}".rstrip())
    return shown
