"""calcgraph check"""

from __future__ import annotations

import argparse
import sys

from calcgraph.cli import WRONG_INPUT
from calcgraph.cli.options import add_json, add_path, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("documents", nargs="+", metavar="PATH", help="a document, or a folder of them")
    add_path(parser)
    add_json(parser)


def execute(options: argparse.Namespace) -> int:
    from calcgraph.api.checking import check

    found = check(*options.documents, paths=options.path)
    for findings in found:
        for problem in (*findings.errors, *findings.failures, *findings.warnings):
            print(problem, end="\n\n", file=sys.stderr)
        if not options.json:
            verdict = "error" if findings.errors else "FAILED" if findings.failures else "ok"
            print(f"{verdict:6} {findings.file} ({findings.examples} examples)")
    if options.json:
        print_json({"documents": [{"file": each.file, "examples": each.examples} for each in found]})
    return WRONG_INPUT if any(each.errors for each in found) else int(any(each.failures for each in found))
