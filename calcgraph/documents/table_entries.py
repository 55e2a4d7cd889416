"""The entries under `tables`: what they ask of a file."""

from __future__ import annotations

from calcgraph.documents import keys
from calcgraph.documents.description import read_bounds, read_description
from calcgraph.documents.inputs import read_kind
from calcgraph.documents.model import InputSpec, TableSpec
from calcgraph.documents.reading import FLAGS, Fields, Reading, is_empty
from calcgraph.documents.tables.request import ColumnRequest, TableRequest
from calcgraph.documents.values import Data, Mapping, Scalar


def read_table_entry(name: Scalar, data: Data, reading: Reading) -> TableSpec | None:
    """Call it through `Reading.whole`, which takes the mistakes in the file as well."""
    from calcgraph.documents.tables import read_table

    if isinstance(data, Scalar) and data.text:
        hint = f"write {name.text}: {{file: {data.text}, axis: AXIS}}"
        reading.refuse("a table needs its file and the axis of its first column", data.position, hint)
        return None
    faults = reading.faults
    fields = reading.fields(data, keys.TABLE, name.position)
    file, axis = fields.scalar("file"), fields.scalar("axis")
    request = TableRequest(
        name,
        read_description(fields),
        axis or name,
        sheet=fields.scalar("sheet"),
        encoding=fields.scalar("encoding"),
        across=fields.scalar("across"),
        unit=fields.unit(),
        bounds=read_bounds(fields),
        blank=fields.choice("blank"),
        decimal=fields.choice("decimal"),
        rounded=_rounded(fields),
        skip=fields.scalars("skip"),
        columns={key.text: _column(key, column, reading) for key, column in fields.named("columns")},
    )
    for named in (axis, request.across):
        if named:
            reading.check_name(named)
    if file is None:
        return None
    content, source = reading.library.read(reading.library.beside(reading.source, file), file.position)
    if reading.faults > faults:
        return None
    table = read_table(request, content, source, reading.units)
    reading.files.append(table.file)
    return table


def _rounded(fields: Fields) -> bool | tuple[Scalar, ...]:
    data = fields.entries.get("rounded")
    if isinstance(data, Scalar) and data.text.lower() in FLAGS:
        return fields.flag("rounded")
    return fields.scalars("rounded") or False


def _column(name: Scalar, data: Data, reading: Reading) -> ColumnRequest:
    reading.check_name(name)
    if not isinstance(data, Mapping):
        return ColumnRequest(InputSpec(name), None if is_empty(data) else reading.scalar(data, name.text))
    fields = reading.fields(data, keys.COLUMN, name.position)
    fields.exclude("text", "unit", "words have no unit")
    return ColumnRequest(read_kind(name, fields), fields.scalar("header"), fields.flag("text"), fields.choice("blank"))
