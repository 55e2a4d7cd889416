"""Checking documents without their inputs, and running their examples."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from calcgraph.api.calculation import AnyPath
from calcgraph.diagnostics import CalcError, Problem
from calcgraph.documents.loader import load_document
from calcgraph.explain.examples import failures_of
from calcgraph.graph.build import build_graph


@dataclass
class Findings:
    """Of one document."""

    file: str
    errors: list[Problem] = field(default_factory=list)  # the document is wrong
    failures: list[Problem] = field(default_factory=list)  # an example does not hold
    warnings: list[Problem] = field(default_factory=list)
    examples: int = 0


def check(*documents: AnyPath, paths: Iterable[AnyPath] = ()) -> list[Findings]:
    """Of each document, and of every document below each folder."""
    search_paths = [Path(folder) for folder in paths]
    return [_check(file, search_paths) for path in map(Path, documents) for file in _files(path)]


def _files(path: Path) -> list[Path]:
    return sorted([*path.rglob("*.yaml"), *path.rglob("*.yml")]) or [path] if path.is_dir() else [path]


def _check(file: Path, search_paths: list[Path]) -> Findings:
    findings = Findings(str(file))
    try:
        document = load_document(file, search_paths)
        build_graph(document)
    except CalcError as mistake:
        findings.errors += mistake.problems
        return findings
    for example in document.examples:
        findings.examples += 1
        try:
            findings.failures += failures_of(example, document)
        except CalcError as mistake:
            findings.errors += mistake.problems
    return findings
