"""What a graph's checks come to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from calcgraph.evaluation.values import Values
from calcgraph.graph.nodes import Node
from calcgraph.syntax.tree import Element


@dataclass(frozen=True)
class Verdict:
    node: Node
    passed: bool | None  # None when no element applies
    failures: int
    failing: tuple[Element, ...]  # the first few


def verdict_of(values: Values, node: Node, most: int = 12) -> Verdict:
    holds = np.asarray(values[node.name])
    failing = np.argwhere(holds == 0)
    elements = tuple(Element(node.name, tuple(map(int, at))) for at in failing[:most])
    return Verdict(node, None if np.isnan(holds).all() else not len(failing), len(failing), elements)


def verdicts(values: Values, among: set[str] | None = None) -> list[Verdict]:
    """Of every check, and of every `valid` range that a value is outside."""
    checks = [node for node in values.graph.nodes.values() if node.kind == "check"]
    checks = checks if among is None else [node for node in checks if node.name in among]
    values.compute(node.name for node in checks)
    found = [verdict_of(values, node) for node in checks]
    return [verdict for verdict in found if verdict.passed is False or not verdict.node.validates]
