"""The rows and columns that count, and their labels."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from dataclasses import replace

from calcgraph.diagnostics import Mark, Position, Problem, TextError, suggest
from calcgraph.documents.tables.cells import unusable
from calcgraph.documents.tables.grid import Row, folded
from calcgraph.documents.tables.layout import Layout, is_numeric, repeats_header
from calcgraph.documents.tables.request import TableRequest
from calcgraph.documents.tables.separators import Separators, find_separators
from calcgraph.documents.values import Scalar

_TOTAL = r"(?:(?:grand|sub|overall)[- ]?)?totals?|sum|summe|gesamt|[Σ∑]|[合總总小共][計计]|總數|总数|總和|总和"
_is_total = re.compile(rf"\W*(?:{_TOTAL})(?: ?\(.*\))?\W*", re.IGNORECASE).fullmatch
_may_be_total = re.compile(rf"\b(?:{_TOTAL}|all|overall)\b", re.IGNORECASE).search
_MOST_SUMS_TRIED = 20


def select(layout: Layout, request: TableRequest, problems: list[Problem]) -> Layout:
    """Without what `skip` names, and without the rows that are reported as no data."""
    label_column, header = layout.label_column, layout.header
    skipped = {folded(label.text) for label in request.skip}
    if skipped:
        labels = [row[label_column] for row in layout.rows] + [header[c] for c in layout.columns if request.across]
        known = set(map(folded, labels))
        for label in request.skip:
            if folded(label.text) not in known:
                cause = f"{layout.grid.source.name} has no row '{label.text}' to skip"
                problems.append(Problem(cause, label.position, suggest(label.text, labels)))
        layout = replace(
            layout,
            rows=[row for row in layout.rows if folded(row[label_column]) not in skipped],
            columns=[c for c in layout.columns if not request.across or folded(header[c]) not in skipped],
        )
    if request.across and len(layout.columns) > 1:
        totals = [column for column in layout.columns if _is_total(header[column])]
        problems += [_total(header[column], "column", layout.grid.position(header, column)) for column in totals]
    suspects = [index for index, row in enumerate(layout.rows) if _may_be_total(row[label_column])]
    totals = [index for index in suspects[-_MOST_SUMS_TRIED:] if _sums_those_above(index, layout)]
    rows = []
    for index, row in enumerate(layout.rows):
        if problem := _fault(row, layout, request, index in totals):
            problems.append(problem)
        else:
            rows.append(row)
    return replace(layout, rows=rows)


def _fault(row: Row, layout: Layout, request: TableRequest, adds_up: bool) -> Problem | None:
    label_column = layout.label_column
    label = row[label_column]
    if (adds_up or _is_total(label)) and len(layout.rows) > 1:
        return _total(label, "row", layout.grid.position(row, label_column))
    if label.casefold() == layout.header[label_column].casefold() and repeats_header(row, layout):
        place = layout.grid.position(row, label_column)
        return Problem("the header is repeated here", place, f"delete the row, or add 'skip: [{label}]' to the table")
    if layout.columns and not any(row.texts[label_column + 1 :]):
        allows_blanks = request.blank or any(column.blank for column in request.columns.values())
        if not allows_blanks or label.count(" ") > 3 or (layout.grid.delimiter and len(row.texts) == 1):
            hint = (
                f"fill the row in (N/A where nothing applies); if it is a heading or a note, add 'skip: [\"{label}\"]'"
            )
            place = layout.grid.position(row, label_column + 1)
            return unusable(row[label_column + 1], place) or Problem(f"the row '{label}' is blank", place, hint)
    return _overflow(row, layout) if len(row.texts) > len(layout.header.texts) else None


def _overflow(row: Row, layout: Layout) -> Problem | None:
    """A comma within a number or a label pushes the rest of its row to the right."""
    delimiter, width = layout.grid.delimiter, len(layout.header.texts)
    if not delimiter:
        return None
    extra = next((column for column in row.filled() if column >= width), None)
    if (
        extra is None
        and delimiter == ","
        and row[width - 1]
        and len(row.texts) > min(len(r.texts) for r in layout.rows[:9])
    ):
        pairs = enumerate(zip(row.texts, row.texts[1:], strict=False))
        extra = next(
            (at for at, pair in pairs if re.fullmatch(r"-?[0-9]{1,3},[0-9]{3}(?:\.[0-9]+)?", ",".join(pair))), None
        )
    if extra is None:
        return None
    return Problem(
        f"the row has {len(row.texts)} cells, and the header has {width}",
        layout.grid.position(row, extra),
        f"put quotation marks round a cell that holds {delimiter!r}, or give the column a header",
    )


def _total(label: str, kind: str, position: Position) -> Problem:
    hint = f"add 'skip: [\"{label}\"]' to the table to leave it out, or rename it if it is no total"
    return Problem(f"the {kind} '{label}' is a total, and would be summed twice", position, hint)


def _sums_those_above(index: int, layout: Layout) -> bool:
    """Tells "Total vehicles" from "Total suspended particulates"."""
    for column in layout.columns if index > 1 else ():
        texts = [row[column] for row in layout.rows[: index + 1]]
        if all(map(is_numeric, texts)):
            separators = replace(find_separators(texts, layout.grid.delimiter, ""), settled=True)
            with suppress(TextError, ValueError):
                *parts, last = (float(re.sub("[, %]", "", separators.standard(text))) for text in texts)
                if last and math.isclose(sum(parts), last, rel_tol=0.005):
                    return True
    return False


def read_labels(
    texts: list[str], positions: list[Position], separators: Separators, problems: list[Problem]
) -> list[Scalar]:
    if separators.decimal != "." and all(map(is_numeric, texts)):
        texts = _with_decimal_points(texts, separators)
    labels: dict[str, Scalar] = {}
    for text, position in zip(texts, positions, strict=True):
        if problem := unusable(text, position):
            problems.append(problem)
        elif not text:
            problems.append(Problem("the label is missing", position, "give it one; if it marks a total, delete that"))
        elif text in labels:
            marks = (Mark(labels[text].position, "first here"), Mark(position, "again here"))
            cause = f"the label '{text}' is repeated: it is also in cell {labels[text].position.cell}"
            problems.append(Problem(cause, position, "give each its own label, or delete one", marks))
        else:
            labels[text] = Scalar(str(text), position)
    return list(labels.values())


def _with_decimal_points(texts: list[str], separators: Separators) -> list[str]:
    if (separators.decimal or find_separators(texts, ";", "").decimal) == ",":
        with suppress(TextError):  # labels such as 1.1 and 1.2 are names
            return list(map(Separators(",", True).standard, texts))
    return texts
