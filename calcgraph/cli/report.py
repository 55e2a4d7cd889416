"""calcgraph report"""

from __future__ import annotations

import argparse
import sys

from calcgraph.cli.options import add_case, add_json, add_templates, exit_code, load_case, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    add_case(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=".md .tex .pdf .docx .html or .xlsx; default: Markdown on standard output",
    )
    add_templates(parser)
    add_json(parser)


def execute(options: argparse.Namespace) -> int:
    from calcgraph.api.calculation import values_of
    from calcgraph.render.terminal.listing import checks_text

    calculation = load_case(options)
    sheet = None
    if options.output:
        calculation.write(options.output, templates=options.templates)
    else:
        sheet = calculation.render(templates=options.templates).decode()
    if options.json:
        print_json({"file": options.output, "sheet": sheet, "checks": [c.as_json() for c in calculation.checks()]})
    elif sheet:
        sys.stdout.write(sheet)
    if failed := checks_text(values_of(calculation), only_failed=True):
        print(failed, file=sys.stderr)
    return exit_code(calculation)
