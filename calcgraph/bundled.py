"""Where the packs, templates and cases that ship with calcgraph are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel holds them inside the package; a checkout holds them beside it.
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

FORMULAS = _ROOT / "formulas"
REPORTS = _ROOT / "reports"
CASES = _ROOT / "cases"
