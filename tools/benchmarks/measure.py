"""Timing, memory and the row that every benchmark reports."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple


class Row(NamedTuple):
    what: str
    measured: str
    target: str = ""
    met: bool | None = None
    """None for a figure that has no target."""


def best_seconds(work: Callable[[], object], *, repeats: int = 3) -> float:
    """The shortest wall time of several runs, which is the one least disturbed by other programs."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def peak_megabytes(command: Sequence[str]) -> float:
    """The peak resident memory of a command."""
    # A child inherits its parent's peak, so a small process in between does the measuring.
    watcher = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-c", watcher, *command]))
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def peer_python() -> str:
    """The Python of the environment that holds the peers."""
    return os.environ["CUESMITH_PEER_PYTHON"]
