"""The sheet as an Excel workbook in which every result is a live formula."""

from __future__ import annotations

from pathlib import Path

from calcgraph.evaluation.values import Values
from calcgraph.render.outline import Outline
from calcgraph.render.workbook.front_matter import laid_out
from calcgraph.render.workbook.notes import note_file
from calcgraph.render.workbook.pages import plan_of
from calcgraph.render.workbook.writing import Writer


def write(content: Values | Outline, templates: Path | None = None) -> bytes:
    """An outline has no formulas left in it, so it is written as text. A workbook has no template."""
    if isinstance(content, Outline):
        return note_file(content)
    plan = plan_of(content)
    return Writer(plan.store).file(laid_out(plan))
