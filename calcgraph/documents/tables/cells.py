"""The cells of one node: numbers or words, and never both."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import repeat
from math import nan

from calcgraph.diagnostics import CalcError, Position, Problem, TextError
from calcgraph.documents.tables.grid import Moment, Unusable
from calcgraph.documents.tables.separators import Separators
from calcgraph.documents.values import Cell
from calcgraph.units.numbers import starts_with_number
from calcgraph.units.system import UnitSystem
from calcgraph.units.unit import ANY, TEXT, Unit

_AS_WORDS = "if the column holds words, give it 'text: true' under the table's 'columns:'"
_NO_VALUE = frozenset({"n/a", "n.a.", "n.a", "n / a", "-", "--", "---", "–", "—", "——", "−"})
_is_spreadsheet_error = re.compile(r"#(?:[A-Z][A-Z/0_]+[!?]|N/A|NV|#+)|Err:[0-9]{3}").fullmatch
_is_code = re.compile(r"[0-9]+[A-Z]").fullmatch  # such as block 2B
_PLAIN = r"-?[0-9]{1,30}+(?:\.[0-9]{1,30}+)?+(?:[eE][-+]?[0-9]{1,2}+)?+"
_is_plain = re.compile(_PLAIN).fullmatch
_are_plain = re.compile(rf"(?:{_PLAIN}\n)*+").fullmatch


@dataclass(frozen=True)
class Strip:
    """A column, or all of a matrix row by row."""

    texts: list[str]
    positions: list[Position]
    units: list[Unit | None]  # from each cell's header
    blank: str


def means_no_value(text: str) -> bool:
    return text.casefold() in _NO_VALUE


def unusable(text: str, position: Position) -> Problem | None:
    if isinstance(text, Unusable):
        return Problem(text.cause, position, text.hint)
    if text.startswith("#") and _is_spreadsheet_error(text):
        return Problem(f"the cell holds the spreadsheet error {text}", position, "mend its formula, or write N/A")
    return None


class CellReader:
    def __init__(self, units: UnitSystem, separators: Separators) -> None:
        self._units = units
        self._separators = separators

    def holds_words(self, strip: Strip) -> bool:
        """Whether words outnumber numbers."""
        if self._plain_digits(strip.texts):
            return False
        given = [text for text in strip.texts if text and text != "NA" and not means_no_value(text)]
        given = [text for text in given if not unusable(text, strip.positions[0])]
        return sum(map(self._is_number, given)) * 2 < len(given)

    def words(self, strip: Strip, asked_for: bool) -> list[Cell]:
        cells, problems = [], []
        first_word = next((text for text in strip.texts if text and not self._is_number(text)), "")
        for text, position in zip(strip.texts, strip.positions, strict=True):
            if problem := unusable(text, position) or _blank(text, position, strip):
                problems.append(problem)
            elif not text or means_no_value(text):
                cells.append(Cell(nan, "", ANY, "N/A", position))
            elif not asked_for and self._is_number(text):
                cause = f"'{text}' is a number in a column that also holds words, such as '{first_word}'"
                problems.append(Problem(cause, position, _AS_WORDS))
            else:
                cells.append(Cell(nan, "", TEXT, str(text), position))
        if problems:
            raise CalcError(*problems)
        return cells

    def numbers(self, strip: Strip) -> list[Cell]:
        texts = strip.texts
        if digits := self._plain_digits(texts):
            fields = zip(map(float, digits), digits, strip.units, digits, strip.positions, strict=True)
            return list(map(tuple.__new__, repeat(Cell), fields))
        cells, problems = [], []
        points = self._separators.settled and self._separators.decimal != ","
        for text, position, unit in zip(texts, strip.positions, strip.units, strict=True):
            if points and _is_plain(text):
                cells.append(Cell(float(text), str(text), unit, str(text), position))
                continue
            if problem := unusable(text, position) or _blank(text, position, strip):
                problems.append(problem)
                continue
            try:
                cells.append(self._number(text or strip.blank, position, unit))
            except TextError as mistake:
                problems.append(Problem(mistake.message, position, mistake.hint))
        if problems:
            raise CalcError(*problems)
        return cells

    def _plain_digits(self, texts: list[str]) -> list[str]:
        """The digits of every cell where all are bare, ungrouped numbers, which is the usual case; else nothing."""
        joined = "\n".join(texts)
        if self._separators.decimal == ",":
            joined = "" if "." in joined else joined.replace(",", ".")
        return joined.split("\n") if self._separators.settled and _are_plain(joined + "\n") else []

    def _number(self, text: str, position: Position, unit: Unit | None) -> Cell:
        if text == "NA" or means_no_value(text):
            return Cell(nan, "", ANY, "N/A", position)
        if isinstance(text, Moment):
            raise TextError(
                f"the date or time {text} stands in a column of numbers",
                "the spreadsheet may have taken a number for a date; format the cell as a number and retype it",
            )
        if text.startswith("="):
            raise TextError(f"the formula {text} was never calculated", "write its value")
        standard = self._separators.standard(text)
        if not starts_with_number(standard) and standard[0] not in "<>≤≥~≈":
            raise TextError(f"'{text}' is not a number, in a column of numbers", f"write a number or N/A; {_AS_WORDS}")
        try:
            quantity = self._units.quantity(standard)
        except TextError as mistake:
            cause = mistake.message if standard in mistake.message else f"'{text}' is not a number: {mistake.message}"
            # In 2.O, the O is likelier a mistyped digit than a unit.
            is_slip = mistake.message.startswith("unknown unit") and " " not in text
            raise TextError(cause, "look for a mistyped character" if is_slip else mistake.hint) from None
        return Cell(quantity.number, str(quantity.digits), quantity.unit or unit, str(quantity.typed), position)

    def _is_number(self, text: str) -> bool:
        """True also of a number whose separators are in doubt."""
        if isinstance(text, Moment) or not starts_with_number(text.replace(",", ".", 1)):
            return False
        try:
            self._units.quantity(re.sub(r"^([-+−–]?[0-9]*)(?:[.,'’ ][0-9]+)+", r"\g<1>0", text))
        except TextError:
            return False
        return True


def _blank(text: str, position: Position, strip: Strip) -> Problem | None:
    if text or strip.blank:
        return None
    return Problem("the cell is blank", position, "fill it in, or give the table 'blank: N/A' or 'blank: 0'")


def with_units_throughout(cells: list[Cell], strip: Strip) -> list[Cell]:
    """For cells with no unit above them: all carry their own, or none does."""
    unit = next((cell.unit for cell in cells if cell.unit not in (None, ANY)), None)
    if unit is None:
        return cells
    cells = [
        cell if text or cell.unit else cell._replace(unit=unit) for cell, text in zip(cells, strip.texts, strict=True)
    ]
    bare = [cell for cell in cells if cell.unit is None]
    carrying = [cell for cell in cells if cell.unit not in (None, ANY)]
    hint = f"put the unit in the header, as in [{unit}], or in every cell"
    is_uneven = bool(bare) or any(cell.unit and cell.unit.dimension != unit.dimension for cell in carrying)
    codes = [(text, at) for text, at in zip(strip.texts, strip.positions, strict=True) if _is_code(text)]
    if is_uneven and len(codes) == len(carrying):
        text, position = codes[0]
        raise CalcError(
            Problem(f"'{text}' may be a name, or a number with a unit", position, f"{_AS_WORDS}; or {hint}")
        )
    if len(carrying) < len(bare):
        causes = [(f"'{cell.typed} {cell.unit}' has a unit, but other cells have none", cell) for cell in carrying]
    else:
        causes = [(f"'{cell.typed}' has no unit, but other cells are in {unit}", cell) for cell in bare]
    if causes:
        raise CalcError(*(Problem(cause, cell.position, hint) for cause, cell in causes))
    return cells
