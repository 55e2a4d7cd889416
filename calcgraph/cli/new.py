"""calcgraph new"""

from __future__ import annotations

import argparse
import shlex
from pathlib import Path

from calcgraph.cli.options import add_json, add_path, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=("pack", "case"), help="a method to reuse, or the data of one job")
    parser.add_argument(
        "target", nargs="?", metavar="PATH", help="a .yaml file, or a folder for a case; default: my_pack.yaml, my_case"
    )
    start = parser.add_mutually_exclusive_group()
    start.add_argument("--pack", metavar="NAME", help="list this pack's inputs to fill in")
    start.add_argument("--from", dest="original", metavar="NAME", help="copy this bundled case")
    add_path(parser)
    add_json(parser)


def execute(options: argparse.Namespace) -> int:
    from calcgraph.api import starting
    from calcgraph.diagnostics import error

    search_paths = [Path(folder) for folder in options.path]
    lead, command = "next", "run"
    if options.kind == "pack":
        if options.pack is not None or options.original is not None:
            raise error("--pack and --from start a case, not a pack", hint="write calcgraph new case ...")
        files, command = starting.new_pack(options.target), "check"
    elif options.pack is not None:
        files, search_paths = starting.case_for_pack(options.pack, options.target, search_paths)
        lead = "fill in its blanks, then"
    elif options.original is not None:
        files = starting.copy_case(options.original, options.target)
    else:
        files = starting.new_case(options.target)
    if options.json:
        print_json({"files": list(map(str, files))})
    else:
        folders = [word for folder in search_paths for word in ("--path", str(folder))]
        print(*(f"wrote {file}" for file in files), sep="\n")
        print(f"{lead}: {shlex.join(['calcgraph', command, str(files[0]), *folders])}")
    return 0
