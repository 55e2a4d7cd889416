"""Choosing a format by its ending. A format's library is imported only when it is asked for."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path

from calcgraph import progress
from calcgraph.diagnostics import error, listing, suggest
from calcgraph.evaluation.values import Values
from calcgraph.render.outline import Outline
from calcgraph.render.sheet.build import build_outline
from calcgraph.render.sheet.context import Sheet
from calcgraph.render.sheet.method import left_open, method_outline

_WRITERS = {
    "md": "formats.markdown",
    "tex": "formats.latex",
    "pdf": "formats.pdf",
    "docx": "formats.word",
    "html": "formats.html",
    "xlsx": "workbook",
}
_OTHER_NAMES = {"markdown": "md", "latex": "tex", "htm": "html"}


def format_named(ending: str) -> str:
    name = ending.lower().removeprefix(".")
    name = _OTHER_NAMES.get(name, name)
    if name not in _WRITERS:
        hint = suggest(name, _WRITERS) or f"end the name in one of {', '.join('.' + each for each in _WRITERS)}"
        raise error(f"there is no sheet format '{ending}'", hint=hint)
    return name


def _written(name: str, *arguments: object) -> bytes:
    content: bytes = import_module(f"calcgraph.render.{_WRITERS[name]}").write(*arguments)
    return content


def render_outline(outline: Outline, format: str, templates: Path | None = None, sheet: Sheet | None = None) -> bytes:
    """With the `sheet` that the outline was built from, a web page can show the step of every number."""
    name = format_named(format)
    progress.announce("writing")
    return _written(name, outline, templates, sheet) if name == "html" else _written(name, outline, templates)


def render_report(
    values: Values, format: str, templates: Path | None = None, reference_doc: Path | None = None
) -> bytes:
    name, unfilled = format_named(format), left_open(values.graph)
    if reference_doc and name != "docx":
        raise error("a reference document gives the style of a Word sheet only", hint="write a .docx, or leave it out")
    if name == "xlsx" and unfilled:
        cause = f"a pack has no values for a workbook, and this document leaves open {listing(unfilled)}"
        raise error(cause, hint="for its method statement write .pdf, .docx, .html, .md or .tex")
    if name == "xlsx":
        return _written(name, values, templates)
    sheet = Sheet(values)
    outline = method_outline(sheet) if unfilled else build_outline(sheet)
    if reference_doc:
        return _written(name, outline, templates, reference_doc)
    return render_outline(outline, name, templates, None if unfilled else sheet)
