"""calcgraph schema"""

from __future__ import annotations

import argparse
import json

from calcgraph.cli.options import add_json


def configure(parser: argparse.ArgumentParser) -> None:
    add_json(parser)


def execute(options: argparse.Namespace) -> int:
    from calcgraph.documents.schema import json_schema

    print(json.dumps(json_schema(), indent=None if options.json else 2))
    return 0
