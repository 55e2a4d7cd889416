"""Each broken document here stands beside the exact message that it gets."""

from pathlib import Path

import pytest
from support import cli

GALLERY = Path(__file__).parent


@pytest.mark.parametrize("broken", sorted(GALLERY.glob("*.yaml")), ids=lambda path: path.stem)
def test_message(broken, monkeypatch):
    monkeypatch.chdir(GALLERY)
    assert cli("run", broken.name) == (2, "", broken.with_suffix(".txt").read_text(encoding="utf-8"))
