from datetime import date, time
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st
from table_reading import contents, faults, read, typed

from calcgraph.diagnostics import CalcError

ROWS = [["vehicle", "n"], ["car", 1], ["bus", 2]]


def workbook(rows=ROWS, formats=None, change=None):
    book = openpyxl.Workbook()
    book.active.title = "Fleet"
    for row in rows:
        book.active.append(row)
    for cell, number_format in (formats or {}).items():
        book.active[cell].number_format = number_format
    if change:
        change(book)
    book.save(buffer := BytesIO())
    return buffer.getvalue()


def rewritten(data, old, new):
    with ZipFile(BytesIO(data)) as source, ZipFile(buffer := BytesIO(), "w", ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("header", "value", "number_format", "cell"),
    [
        ("n", 0.4, "0%", "40 %"),
        ("n [%]", 0.07, "0.0%", "7.0 %"),
        ("n [%]", 40, "General", "40 %"),
        ("n", 40, '0"%"', "40 %"),
        ("n", 2.5, '0.00 "m"', "2.50 m"),
        ("n", 2500, '0.0,"km"', "2500.0"),
        ("n", 1.23456, "0.0", "1.23456"),
        ("n", 1.234, "General", "1.234"),
        ("n", 2650, "#,##0", "2650"),
        ("n", 0.1 + 0.2, "General", "0.3"),
        ("n", 0.00234, "0.000E+00", "2.340E-03"),
        ("n", -1e-12, "General", "-1E-12"),
        ("n", " 40% ", "@", "40 %"),
    ],
)
def test_a_number_keeps_its_stored_digits_and_its_format(header, value, number_format, cell):
    assert contents(workbook([["v", header], ["car", value]], {"B2": number_format}))[1] == {"n": [cell]}


def test_stored_numbers_are_untouched_by_decimal_commas_in_text():
    assert contents(workbook([["v", "n"], ["a", 1.234], ["b", "2,5"]]))[1] == {"n": ["1.234", "2.5"]}


def test_labels_are_text_as_shown():
    rows = [["v", "n"], [1.0, 1], [7, 1], [time(7), 1], [date(2024, 3, 1), 1]]
    assert contents(workbook(rows, {"A3": "000", "A4": "hh:mm"}))[0] == ["1", "007", "07:00", "2024-03-01"]


def test_cells_remember_their_place():
    assert read(workbook([["Title"], [], *ROWS])).columns[0].cells[1].position[1:] == (5, 2, 1, "Fleet!B5")


@pytest.mark.parametrize(
    ("value", "words"),
    [("#DIV/0!", "#DIV/0!"), ("=B2*2", "never calculated"), (date(2024, 5, 1), "date"), (True, "TRUE")],
)
def test_a_cell_without_a_number_is_named(value, words):
    [fault] = faults(workbook([*ROWS, ["van", value]]), blank="0")
    assert fault.startswith("Fleet!B4: ") and words in fault


def test_a_stored_result_is_read_but_a_placeholder_is_not():
    def with_result(value):
        with xlsxwriter.Workbook(buffer := BytesIO()) as book:
            sheet = book.add_worksheet()
            sheet.write_column(0, 0, ["v", "car"])
            sheet.write(0, 1, "n")
            sheet.write_formula(1, 1, "=2*3", None, value)
        return buffer.getvalue()

    assert contents(with_result(6))[1] == {"n": ["6"]}
    assert "never calculated" in faults(with_result(0))[0]


def test_a_merged_title_is_skipped_but_merged_values_are_refused():
    assert contents(workbook([["Title"], *ROWS], change=lambda book: book.active.merge_cells("A1:D1")))[0] == [
        "car",
        "bus",
    ]
    [fault] = faults(workbook(change=lambda book: book.active.merge_cells("B2:B3")), blank="0")
    assert fault.startswith("Fleet!B3: the cell is merged")


def test_hidden_rows_are_read():
    assert contents(workbook(change=lambda book: book.active.row_dimensions.group(2, hidden=True)))[0] == ["car", "bus"]


def test_the_sheet_is_chosen_or_asked_for():
    assert contents(workbook(change=lambda book: book.create_sheet("Empty", 0)))[0] == ["car", "bus"]
    two = workbook(change=lambda book: book.create_sheet("Notes").append(["x"]))
    assert "sheet: Fleet" in faults(two)[0]
    assert contents(two, sheet=typed("fleet"))[0] == ["car", "bus"]
    assert "did you mean 'Fleet'" in faults(two, sheet=typed("Flet"))[0]


@pytest.mark.parametrize("size", [b"A1:A1", b"A1:XFD1048576"])
def test_the_declared_size_is_not_trusted(size):
    assert contents(rewritten(workbook(), b"A1:B3", size))[1] == {"n": ["1", "2"]}


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setenv("CALCGRAPH_MAX_FILE_BYTES", "100000")
    assert "CALCGRAPH_MAX_FILE_BYTES" in faults(rewritten(workbook(), b"<sheetData>", b"<sheetData>" + b" " * 10**6))[0]


@pytest.mark.parametrize(
    "data",
    [workbook()[:900], b"\xd0\xcf\x11\xe0" + bytes(99), rewritten(workbook(), b'r="3"', b'r="9999999999"')],
    ids=["cut short", "xls", "impossible row"],
)
def test_what_is_no_workbook_is_told_how_to_become_one(data):
    assert "as XLSX" in faults(data)[0]


@given(st.integers(4, 4000), st.binary(min_size=1, max_size=4))
def test_damage_gives_the_same_table_or_an_error(at, patch):
    data = workbook()
    try:
        assert contents(data[:at] + patch + data[at + len(patch) :])[1] == {"n": ["1", "2"]}
    except CalcError as fault:
        assert fault.problems[0].position
