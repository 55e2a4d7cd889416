"""The user's files that give a sheet its look: templates and a reference document."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from pathlib import Path

from calcgraph import bundled

_INCLUDED = re.compile(rb"""\{%[-+]?\s*(?:include|extends|import|from)\s*["']([^"'\n]+)["']""")


def style_files(templates: str | os.PathLike[str] | None, reference_doc: str | os.PathLike[str] | None) -> list[Path]:
    """With those that would count if they existed. The rest of the templates' folder may hold anything, sheets too."""
    files = [Path(reference_doc)] if reference_doc else []
    if templates:
        folder = Path(templates)
        files += [folder / each.relative_to(bundled.REPORTS) for each in bundled.REPORTS.rglob("*.*")]
        files += sorted(set(folder.glob("*.j2")) - set(files))
        for file in files:  # grows as it goes
            with suppress(OSError, ValueError):
                names = _INCLUDED.findall(file.read_bytes()) if file.is_file() else []
                included = (folder / os.fsdecode(name) for name in names if b".." not in name)
                files += [each for each in dict.fromkeys(included) if each not in files]
    return files
