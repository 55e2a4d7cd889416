"""A file's cells as stripped text with their places, whatever the file's format."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache

from calcgraph.diagnostics import Position, Source

_PLAIN = str.maketrans("０１２３４５６７８９．％－", "0123456789.%-", "\u200b\u200e\u200f\u2060\ufeff")


class Stored(str):
    """A number that a workbook holds as a number, so its point is a decimal point in every country."""


class Moment(str):
    """A date or time that a workbook holds as one."""


class Unusable(str):
    """A cell that has no value to give."""

    cause: str
    hint: str

    def __new__(cls, text: str, cause: str, hint: str) -> Unusable:
        cell = super().__new__(cls, text)
        cell.cause, cell.hint = cause, hint
        return cell


@dataclass(slots=True)
class Row:
    number: int  # as a spreadsheet counts them
    line: int
    texts: list[str]
    starts: list[int]  # the character where each cell starts
    lines: list[int] | None = None  # each cell's line, in a row that has several

    def __getitem__(self, column: int) -> str:
        return self.texts[column] if column < len(self.texts) else ""

    def filled(self) -> list[int]:
        return [column for column, text in enumerate(self.texts) if text]


@dataclass(frozen=True)
class Grid:
    source: Source
    rows: list[Row]  # without the empty ones
    delimiter: str = ""  # "" for a workbook
    sheet: str = ""  # "Fleet!"

    def position(self, row: Row, column: int) -> Position:
        cell = f"{self.sheet}{column_letters(column)}{row.number}"
        if not self.delimiter:
            return Position(self.source, row.line, column + 1, 1, cell)
        if column >= len(row.texts):
            line = row.lines[-1] if row.lines else row.line
            return Position(self.source, line, len(self.source.lines[line - 1]) + 1, 1, cell)
        line = row.lines[column] if row.lines else row.line
        return Position(self.source, line, row.starts[column], len(row.texts[column]) or 1, cell)

    def positions(self, rows: list[Row], column: int) -> list[Position]:
        """A whole column at once, which is most of the time that a long table takes."""
        source, letters, new = self.source, column_letters(column), tuple.__new__
        return [
            new(Position, (source, row.line, row.starts[column], len(row.texts[column]) or 1, f"{letters}{row.number}"))
            if column < len(row.starts) and not row.lines
            else self.position(row, column)
            for row in rows
        ]


@cache
def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def tidy(text: str) -> str:
    """On one line, with ordinary digits, and without the characters that nobody can see."""
    return " ".join((text if text.isascii() else text.translate(_PLAIN)).split())


def folded(text: str) -> str:
    """What two spellings of a header have in common."""
    return re.sub(r"[\s_]+", "", text).casefold()
