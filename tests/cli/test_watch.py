import time
from pathlib import Path

import pytest
from support import cli, document

CASE = "use: {p: {pack: ./pack.yaml}}\ntables: {t: {file: t.csv, axis: site}}\nformulas: {y: p.k * t.w}\n"


@pytest.fixture
def watch(monkeypatch):
    """Makes each edit while the watch is idle, and gives the sheet as it stood before each and at the end."""

    def run(*edits, options=()):
        sheets, pending, polls = [], list(edits), iter(range(1000))

        def sleep(_):
            if next(polls) % 5 == 4:
                sheets.append(Path("sheet.md").read_text() if Path("sheet.md").exists() else None)
                if not pending:
                    raise KeyboardInterrupt
                pending.pop(0)()

        monkeypatch.setattr(time, "sleep", sleep)
        return sheets, cli("report", ".", "-o", "sheet.md", "--watch", *options)

    return run


def table(width):
    Path("t.tmp").write_text(f"site,w [m]\nA,{width}\n")
    Path("t.tmp").replace("t.csv")


def pack(k):
    document(".", f"inputs: {{k: {k}}}", "pack.yaml")


def test_it_follows_tables_and_packs_and_outlives_a_mistake(watch):
    document(".", CASE)
    table(11)
    pack(7)
    sheets, outcome = watch(lambda: table(13), lambda: pack("["), lambda: pack(17), lambda: None)
    for sheet, product in zip(sheets, (77, 91, 91, 221, 221), strict=True):
        assert f"= {product}" in sheet
    assert (outcome.code, outcome.out.count("wrote sheet.md"), outcome.err.count("error:")) == (0, 3, 1)


def test_it_waits_for_files_that_do_not_exist_yet(watch):
    sheets, _ = watch(lambda: document(".", CASE), lambda: pack(7), lambda: table(11))
    assert sheets[:3] == [None] * 3
    assert "= 77" in sheets[3]


def test_it_follows_templates(watch):
    document(".", "formulas: {y: 1 + 1}")
    Path("head.md").write_text("first")
    sheets, outcome = watch(
        lambda: Path("sheet.md.j2").write_text('{% include "head.md" %}'),
        lambda: Path("head.md").write_text("second"),
        options=("--templates", "."),
    )
    assert [sheet.strip() for sheet in sheets[1:]] == ["first", "second"]
    assert outcome.out.count("wrote") == 3
