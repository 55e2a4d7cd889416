"""An author's own text: Markdown with sandboxed Jinja2, whose numbers and verdicts come from the graph."""

from __future__ import annotations

from calcgraph.render.outline import Block, Heading
from calcgraph.render.sheet.charts import chart_of
from calcgraph.render.sheet.context import Sheet


def narrative_blocks(sheet: Sheet) -> list[Block]:
    """The narrative, and then any figure that it does not place."""
    report = sheet.graph.document.report
    charts = {name: chart_of(sheet, spec) for name, spec in report.figures.items()}
    blocks: list[Block] = []
    if report.narrative:
        from calcgraph.render.narrative.placing import Placer
        from calcgraph.render.narrative.prose import blocks_of
        from calcgraph.render.narrative.sandbox import expand

        placer = Placer(sheet, charts)
        blocks = blocks_of(expand(report.narrative, placer.functions(), placer.pieces), placer.pieces, report.narrative)
        placer.check_references(report.narrative)
        charts = placer.unplaced
    return [*blocks, Heading(1, ["Figures"]), *charts.values()] if charts else blocks
