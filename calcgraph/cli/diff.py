"""calcgraph diff"""

from __future__ import annotations

import argparse

from calcgraph.cli.options import add_json, add_path, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD", help="a YAML document, or a folder with a case.yaml")
    parser.add_argument("new", metavar="NEW", help="its revision")
    add_path(parser)
    add_json(parser)


def execute(options: argparse.Namespace) -> int:
    from calcgraph.api.calculation import load
    from calcgraph.api.diffing import diff

    found = diff(load(options.old, paths=options.path), load(options.new, paths=options.path))
    if options.json:
        print_json(found.as_json())
    else:
        print(found)
    return int(found.changed)
