"""Which blocks go on which sheet."""

from __future__ import annotations

from dataclasses import dataclass

from calcgraph.evaluation.values import Values
from calcgraph.graph.names import REJECTED
from calcgraph.graph.nodes import Node
from calcgraph.render.sheet.context import Sheet, paragraphs_of
from calcgraph.render.sheet.ordering import Group, grouped, is_step
from calcgraph.render.sheet.working import topic_title
from calcgraph.render.spreadsheets import sheet_name
from calcgraph.render.workbook.blocks import Block, Page, Section, size_of
from calcgraph.render.workbook.bounds import LIMITS, limits_page
from calcgraph.render.workbook.node_blocks import input_blocks, result_blocks
from calcgraph.render.workbook.store import Store
from calcgraph.render.workbook.summary import summary_page

FILES = "Files"
_OWN_SHEETS = ("Summary", "Inputs", "Terms", LIMITS, "Axes", FILES)
_MOST_TOPIC_SHEETS = 40
_MOST_HELPER_ROWS = 60  # more would bury the steps, so they go on a sheet of their own


@dataclass(frozen=True)
class Plan:
    store: Store
    pages: list[Page]


def plan_of(values: Values) -> Plan:
    graph, store = values.graph, Store(Sheet(values))
    values.compute(graph.nodes)
    blocks: dict[str, list[Block]] = {}
    pasted: dict[Node, Block] = {}
    for node in sorted(graph.nodes.values(), key=lambda node: (not node.given, graph.rank[node.name])):
        if node.given:
            blocks[node.name] = input_blocks(store, node, node.given)
        elif is_step(node) or node.root:
            blocks[node.name], holds = result_blocks(store, node)
            pasted |= {node: holds} if holds else {}
    terms: list[Section] = []
    calculation = _calculation(store, blocks, terms)
    inputs, limits = Page("Inputs", "Inputs", _inputs(store, blocks), "Source"), limits_page(store)
    pages = [summary_page(store, pasted, limits), inputs, *calculation]
    pages += [Page("Terms", "Long tables of terms", terms), limits]
    pages.append(Page("Axes", "Labels and points of the axes", _axes(store), ""))
    return Plan(store, [page for page in pages if page.sections or page is pages[0]])


def _inputs(store: Store, blocks: dict[str, list[Block]]) -> list[Section]:
    sections: dict[str, Section] = {}
    nodes = [node for node in store.graph.nodes.values() if node.given]
    for node in sorted(nodes, key=lambda node: (bool(node.given and node.given.table), node.axes)):
        assert node.given
        heading = "Values by label" if node.axes else "Single values"
        if table := node.given.table:
            spec = node.scope.document.tables[table.removeprefix(node.scope.prefix)]
            heading = spec.about.title or spec.name.text.replace("_", " ").capitalize()
        sections.setdefault(table or heading, Section(heading)).blocks += blocks[node.name]
    return list(sections.values())


def _calculation(store: Store, blocks: dict[str, list[Block]], terms: list[Section]) -> list[Page]:
    """A sheet for each of the authors' headings, unless the tabs would be too many to read."""
    graph, sections = store.graph, dict[str, Section]()
    groups = grouped(graph, filter(is_step, graph.nodes.values()))
    for group in groups:
        heading = topic_title(group)
        section = sections.setdefault(heading, Section(heading))
        section.remarks += _descriptions(store.sheet, group)
        for node in group.nodes:
            own = blocks[node.name] + (blocks.get(node.name + REJECTED, []) if node.root else [])
            long = [b for b in own if b.role == "helper" and size_of(graph, b.shape)[0] > _MOST_HELPER_ROWS]
            section.blocks += [block for block in own if block not in long]
            if long:
                terms.append(Section(store.sheet.full_title(node), long))
                store.of_node[node.name].note += "\nIts terms are on the sheet Terms."
    if len(sections) == 1 or len(sections) > _MOST_TOPIC_SHEETS:
        if len(sections) == 1 and not groups[0].topic.section and not groups[0].topic.scope.use:
            next(iter(sections.values())).heading = ""
        return [Page("Calculation", "Calculation", list(sections.values()))]
    pages: list[Page] = []
    for section in sections.values():
        name = sheet_name(section.heading, [*_OWN_SHEETS, *(page.name for page in pages)])
        pages.append(Page(name, section.heading, [Section("", section.blocks, section.remarks)]))
    return pages


def _descriptions(sheet: Sheet, group: Group) -> list[str]:
    scopes = [scope for scope in dict.fromkeys(node.scope for node in group.nodes) if scope.use]
    texts = [scope.document.description for scope in scopes if sheet.is_first_time(scope.document)]
    return [paragraph for text in texts for paragraph in paragraphs_of(text)]


def _axes(store: Store) -> list[Section]:
    by_axis = [(axis, [block for (name, _), block in store.lists.items() if name == axis]) for axis in store.graph.axes]
    sections = [Section(store.graph.axes[axis].title, blocks) for axis, blocks in by_axis if blocks]
    return sections + ([Section("Texts", list(store.texts.values()))] if store.texts else [])
