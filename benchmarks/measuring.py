"""Time and peak memory of whole processes."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

_LONG = 8.0  # seconds, past which one run is enough
_PATIENCE = 300.0


@dataclass
class Job:
    name: str
    command: Sequence[str | Path]
    verify: Callable[[str], None] = lambda output: None  # raises if the answer is wrong
    exit_code: int = 0
    seconds_taken: list[float] = field(default_factory=list)
    megabytes: float = 0.0
    output: str = ""

    @property
    def seconds(self) -> float:
        return statistics.median(self.seconds_taken)

    def run(self, folder: Path) -> None:
        with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
            start = time.perf_counter()
            process = subprocess.Popen(self.command, stdout=out, stderr=err, cwd=folder)
            watchdog = threading.Timer(_PATIENCE, process.kill)
            watchdog.start()
            _, status, usage = os.wait4(process.pid, 0)
            self.seconds_taken.append(time.perf_counter() - start)
            watchdog.cancel()
            process.returncode = os.waitstatus_to_exitcode(status)
            out.seek(0)
            err.seek(0)
            if process.returncode != self.exit_code:
                raise SystemExit(f"{self.name} ended with {process.returncode}:\n{err.read().decode()[-2000:]}")
            self.output = out.read().decode()
        self.megabytes = max(self.megabytes, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))
        self.verify(self.output)


def measure(jobs: Sequence[Job], folder: Path, rounds: int) -> None:
    """In turn, round by round, so that a busy moment on the machine falls on all alike."""
    for number in range(rounds):
        for job in jobs:
            if not job.seconds_taken or job.seconds < _LONG:
                print(f"round {number + 1}: {job.name}", file=sys.stderr)
                job.run(folder)
