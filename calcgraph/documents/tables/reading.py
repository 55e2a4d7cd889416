"""A table's file to its labels and nodes."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import chain

from calcgraph import limits
from calcgraph.diagnostics import CalcError, Position, Problem, Source, TextError, error, in_file_order
from calcgraph.documents.decoding import decode
from calcgraph.documents.model import UNBOUNDED, ColumnSpec, InputSpec, TableSpec
from calcgraph.documents.tables.cells import CellReader, Strip, means_no_value, with_units_throughout
from calcgraph.documents.tables.columns import Column, choose_columns, missing_header, read_column_head
from calcgraph.documents.tables.delimited import read_delimited
from calcgraph.documents.tables.grid import Grid
from calcgraph.documents.tables.labels import read_labels, select
from calcgraph.documents.tables.layout import Layout, find_layout
from calcgraph.documents.tables.request import ColumnRequest, TableRequest
from calcgraph.documents.tables.separators import Separators, find_separators
from calcgraph.documents.values import Scalar
from calcgraph.units.conversion import conversion
from calcgraph.units.numbers import starts_with_number
from calcgraph.units.system import UnitSystem
from calcgraph.units.unit import DECIBEL, TEXT, Unit

_SAMPLE_CELLS = 500


def read_table(request: TableRequest, data: bytes, source: Source, units: UnitSystem) -> TableSpec:
    """Raises one CalcError that holds every independent problem."""
    problems: list[Problem] = []
    layout = find_layout(read_grid(request, data, source, units), request, units)
    grid = layout.grid
    limits.TABLE_CELLS.enforce(len(layout.rows) * len(layout.columns), Position(grid.source, 1, 1))
    corner = read_column_head(layout, layout.label_column, units)
    if not request.across and (problem := missing_header(layout, request, corner)):
        raise CalcError(problem)
    layout = select(layout, request, problems)
    if not layout.rows or (request.across and not layout.columns):
        raise CalcError(*problems or [Problem("the table has no values", corner.position)])

    if request.across:
        heads = [read_column_head(layout, index, units, is_label=True) for index in layout.columns]
        heads = _with_corner_unit(heads, corner, layout, request)
        nodes = [(_matrix(heads, corner, request), _strip(layout, heads, request))]
    else:
        heads = choose_columns(layout, request, units, problems)
        nodes = [(column, _strip(layout, [column], request)) for column in heads]
    separators = _separators(nodes, grid, request)
    reader = CellReader(units, separators)
    columns = []
    for column, strip in nodes:
        try:
            columns.append(_read_node(column, strip, request, reader))
        except CalcError as fault:
            mentioned = column.asked or (column.rounded and request.rounded is not True)
            if mentioned or request.across or not request.columns:
                problems += fault.problems

    texts = [row[layout.label_column] for row in layout.rows]
    label_unit = _label_unit(corner, units, problems) if _mostly_numbers(texts[:_SAMPLE_CELLS]) else None
    # With nothing else in the file to suggest a decimal comma, a label such as "35,52" is a name.
    if not separators.decimal and grid.delimiter in (",", "") and not label_unit:
        separators = Separators(".", True)
    labels = read_labels(texts, grid.positions(layout.rows, layout.label_column), separators, problems)
    across_labels = []
    if request.across:
        across_texts = [head.header.text for head in heads]
        across_labels = read_labels(across_texts, [head.position for head in heads], separators, problems)
    if problems:
        raise CalcError(*in_file_order(problems))
    return TableSpec(
        request.name,
        request.about,
        grid.source,
        request.axis,
        labels,
        columns,
        label_unit,
        request.across,
        across_labels,
    )


def read_grid(request: TableRequest, data: bytes, source: Source, units: UnitSystem) -> Grid:
    """The contents tell the format, since a file's name often does not."""
    start = Position(source, 1, 1)
    limits.FILE_BYTES.enforce(len(data), start)
    if data.startswith(b"PK\x03\x04"):
        from calcgraph.documents.tables.workbook import read_workbook

        return read_workbook(data, source, request.sheet, units)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise error("this is an old .xls workbook, or one with a password", start, "save it as XLSX, with no password")
    if data.lstrip(b"\xef\xbb\xbf \r\n")[:9].lower().startswith((b"<?xml", b"<html", b"<!doctype", b"<table", b"%pdf")):
        raise error("this is a web page, XML or PDF, not a table", start, "save the table as XLSX or CSV")
    if request.sheet:
        raise error(f"{source.name} is a text file, which has no sheets", request.sheet.position, "remove 'sheet:'")
    try:
        text = decode(data, source.name, request.encoding.text if request.encoding else None)
    except CalcError as fault:
        if request.encoding and fault.problems[0].message.startswith("unknown encoding"):
            raise CalcError(replace(fault.problems[0], position=request.encoding.position)) from None
        raise
    return read_delimited(replace(source, text=text))


def _with_corner_unit(heads: list[Column], corner: Column, layout: Layout, request: TableRequest) -> list[Column]:
    """Where the rows have words for labels, the unit in the corner can only be that of the cells."""
    unit = corner.header.unit
    if unit is None or _mostly_numbers([row[layout.label_column] for row in layout.rows[:_SAMPLE_CELLS]]):
        return heads
    if request.unit and request.unit.dimension != unit.dimension:
        return heads
    return [replace(head, header=replace(head.header, unit=head.header.unit or unit)) for head in heads]


def _is_loosely(typed: Unit | None, declared: Unit) -> bool:
    """Data sheets write dB or dB(A) for any level, and leave the reference to the reader."""
    if typed is None or declared.level is None or conversion(typed, declared):
        return False
    if typed.level is None:
        return typed.terms == DECIBEL.terms
    return "re" not in typed.text and typed.level.weighting == declared.level.weighting


def _matrix(heads: list[Column], corner: Column, request: TableRequest) -> Column:
    """A matrix as one column with no name."""
    head = next((head for head in heads if head.header.doubt), heads[0])
    header = replace(head.header, words="")
    return replace(head, header=header, name="", position=corner.position, rounded=bool(request.rounded))


def _strip(layout: Layout, columns: list[Column], request: TableRequest) -> Strip:
    rows, asked = layout.rows, columns[0].asked
    by_column = [layout.grid.positions(rows, column.index) for column in columns]
    indexes = [column.index for column in columns]
    return Strip(
        [row.texts[index] if index < len(row.texts) else "" for row in rows for index in indexes],
        by_column[0] if len(columns) == 1 else [position for row in zip(*by_column, strict=True) for position in row],
        [column.header.unit for column in columns] * len(rows),
        (asked and asked.blank) or request.blank,
    )


def _separators(nodes: list[tuple[Column, Strip]], grid: Grid, request: TableRequest) -> Separators:
    strips = [strip.texts for column, strip in nodes if not _asks_for_words(column.asked)]
    if grid.delimiter != ";" and not request.decimal and not any("," in "".join(texts) for texts in strips):
        return Separators("", True)
    numeric = [texts for texts in strips if _mostly_numbers(texts[:_SAMPLE_CELLS])]
    return find_separators(chain.from_iterable(numeric), grid.delimiter, request.decimal)


def _mostly_numbers(texts: list[str]) -> bool:
    given = [text for text in texts if text and not means_no_value(text)]
    return 2 * sum(map(starts_with_number, given)) >= len(given)


def _asks_for_words(asked: ColumnRequest | None) -> bool:
    return asked is not None and (asked.text or asked.spec.one_of is not None)


def _read_node(column: Column, strip: Strip, request: TableRequest, reader: CellReader) -> ColumnSpec:
    header, asked = column.header, column.asked
    spec = asked.spec if asked else InputSpec(request.name)
    own_unit = spec.unit or (None if column.name else request.unit)
    about = replace(
        spec.about if column.name else request.about,
        source=spec.about.source or request.about.source,
        illustrative=spec.about.illustrative or request.about.illustrative,
    )
    if not about.title and header.words.casefold() != column.name.casefold():
        about = replace(about, title=header.words)
    spec = replace(spec, name=Scalar(column.name, column.position), about=about)

    expects_numbers = own_unit or (header.unit and (header.insists or any(map(starts_with_number, strip.texts))))
    if _asks_for_words(asked) or (not expects_numbers and reader.holds_words(strip)):
        return ColumnSpec(replace(spec, unit=TEXT), reader.words(strip, _asks_for_words(asked)))

    cells = reader.numbers(strip)
    if own_unit and own_unit.level:
        cells = [cell._replace(unit=own_unit) if _is_loosely(cell.unit, own_unit) else cell for cell in cells]
    unit = own_unit or (header.unit if all(strip.units) else None)
    if unit is None and any(cell.unit is None for cell in cells):
        if header.doubt:
            raise CalcError(_doubted_unit(column, header.doubt))
        unit = request.unit
    if unit is None:
        cells = with_units_throughout(cells, strip)
    bounds = request.bounds if spec.bounds == UNBOUNDED else spec.bounds
    return ColumnSpec(replace(spec, unit=unit, bounds=bounds, rounded=spec.rounded or column.rounded), cells)


def _doubted_unit(column: Column, doubt: TextError) -> Problem:
    mend = "correct it, or give the column a 'unit:' under the table's 'columns:' (1 for a pure number)"
    cause = f"'{column.header.doubted}' stands where the unit goes, but cannot be taken as one: {doubt.message}"
    return Problem(cause, column.unit_position, mend, notes=(doubt.hint,) if doubt.hint else ())


def _label_unit(corner: Column, units: UnitSystem, problems: list[Problem]) -> Unit | None:
    """Numbers may be mere names, so brackets that hold no unit count against them only if they nearly do."""
    header = corner.header
    if header.doubt:
        misspelt = header.insists
        for spelling in (header.doubted.lower(), header.doubted.lower().removesuffix("s"), header.doubted.title()):
            with suppress(TextError):
                misspelt = misspelt or bool(units.parse(spelling))
        if misspelt:
            problems.append(Problem(header.doubt.message, corner.unit_position, header.doubt.hint))
    return header.unit if header.unit and header.unit.text != "1" else None
