"""Building again whenever a file that the build reads is saved."""

from __future__ import annotations

import gc
import os
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from calcgraph.diagnostics import CalcError, Position, Source
from calcgraph.documents.files import ENDINGS, Library
from calcgraph.documents.loader import load_case
from calcgraph.documents.values import Scalar

_POLL_SECONDS = 0.2

_Stamp = tuple[int, ...] | None


def watch(
    build: Callable[[], object], case: Path, search_paths: Sequence[Path], others: Callable[[], Iterable[Path]]
) -> int:
    """Until Ctrl-C. `others` gives the files that the build reads besides the case's own."""
    with suppress(KeyboardInterrupt):
        while True:
            # Stamped before the build, so that a save during it is not missed.
            stamps = _stamps([case, *others()]) | _sources(case, search_paths)
            try:
                build()
            except CalcError as mistake:
                print(mistake, file=sys.stderr)
            sys.stdout.flush()
            gc.collect()
            print("watching for changes; Ctrl-C stops", file=sys.stderr, flush=True)
            _wait_for_change(stamps)
    return 0


def _wait_for_change(stamps: dict[Path, _Stamp]) -> None:
    """And then for the files to be still, since an editor saves in several steps."""
    before = stamps
    while True:
        time.sleep(_POLL_SECONDS)
        now = _stamps(stamps)
        if now != stamps and now == before:
            return
        before = now


def _stamps(paths: Iterable[Path]) -> dict[Path, _Stamp]:
    return {path: _stamp(path) for path in paths}


def _stamp(path: Path) -> _Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    # A folder's times change whenever the sheet is written into it.
    return () if os.path.isdir(path) else (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


def _sources(case: Path, search_paths: Sequence[Path]) -> dict[Path, _Stamp]:
    stamps: dict[Path, _Stamp] = {}
    with suppress(CalcError):
        load_case(_NotingLibrary(case, search_paths, stamps))
    return stamps


class _NotingLibrary(Library):
    """Stamps every file that is looked for, so that one which is missing or broken is watched too."""

    def __init__(self, case: Path, search_paths: Sequence[Path], stamps: dict[Path, _Stamp]) -> None:
        stamps |= _stamps(search_paths)
        super().__init__(case, search_paths)
        self._stamps = stamps

    def read(self, path: Path, named_at: Position | None = None) -> tuple[bytes, Source]:
        self._stamps.setdefault(path, _stamp(path))
        return super().read(path, named_at)

    def find_pack(self, document: Source, typed: Scalar) -> Path:
        name = typed.text.strip().replace("\\", "/")
        for folder in (*self._search_paths, self._folder_of(document)):
            self._stamps |= _stamps(folder / (name + ending) for ending in ("", *ENDINGS))
        return super().find_pack(document, typed)
