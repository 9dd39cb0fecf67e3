"""Listing beside OR-Tools and python-constraint, and the time to a canon and to four parts."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from cuesmith.addon.engine.rules.language.script import build_problem
from cuesmith.addon.engine.rules.presets import preset_text
from cuesmith.addon.engine.rules.problem import Problem
from cuesmith.addon.engine.rules.search.beam import Beam
from cuesmith.addon.engine.rules.search.solve import count_solutions, search_task, solve
from cuesmith.addon.engine.rules.search.task import Clock, OutOfTimeError

from .measure import Row, best_seconds, peer_python

_PEERS = Path(__file__).with_name("rules_peers.py")
_CP_SAT_SECONDS = 40
_PYTHON_CONSTRAINT_SECONDS = 15
_BEAM_SECONDS = 4
_SEEDS = range(5)
_ROWS = 3856
# Beethoven's Ode to Joy.
_EIGHT_BARS = "E4:q E F G G F E D C C D E E:q. D:e D:h E:q E F G G F E D C C D E D:q. C:e C:h"


def _preset(name: str, **settings: Any) -> Problem:
    return build_problem(preset_text(name), settings=settings)


def _peer_row(python: str, peer: str, limit_seconds: int, own_seconds: float, target: str = "") -> Row:
    found, seconds = json.loads(subprocess.check_output([python, str(_PEERS), peer, str(limit_seconds)]))
    ratio = seconds / own_seconds
    outcome = (
        f"{found:,} rows in {seconds:.1f} s; Cuesmith is {'over ' * (found < _ROWS)}{ratio:.0f} times faster"
    )
    return Row(f"All-interval rows by {peer}", outcome, target, ratio >= 10 if target else None)


def _listing_rows() -> list[Row]:
    def list_all() -> None:
        assert len(solve(_preset("all-interval"), results=None).results) == _ROWS

    seconds = best_seconds(list_all)
    counting = best_seconds(lambda: count_solutions(_preset("all-interval")).total())
    return [
        Row(f"All {_ROWS:,} all-interval rows, from rule text to motifs", f"{seconds:.2f} s"),
        Row("The same rows, only counted", f"{counting:.2f} s"),
        _peer_row(peer_python(), "CP-SAT", _CP_SAT_SECONDS, seconds, "10 times faster"),
        _peer_row(sys.executable, "python-constraint2", _PYTHON_CONSTRAINT_SECONDS, seconds),
    ]


def _finding_row(what: str, make: Callable[[], Problem]) -> Row:
    times = []
    for seed in _SEEDS:
        started = time.perf_counter()
        assert solve(make(), seed=seed).results
        times.append(time.perf_counter() - started)
    measured = f"median {statistics.median(times):.2f} s, slowest of {len(times)} seeds {max(times):.2f} s"
    return Row(f"{what}, from rule text to motif", measured, "under 2 s", max(times) < 2)


def _without_learning_row() -> Row:
    """Why there is a second solver."""
    problem, solved = _preset("canon"), 0
    for seed in _SEEDS:
        task = search_task(problem, Clock(_BEAM_SECONDS))
        assert task is not None
        with suppress(OutOfTimeError):
            solved += Beam(task, seed, first_fail=False).find(0.0) is not None
    return Row(
        "The canon without Pumpkin", f"{solved} of {len(_SEEDS)} seeds solved within {_BEAM_SECONDS} s"
    )


def run() -> list[Row]:
    return [
        *_listing_rows(),
        _finding_row("Canon, 16 notes a voice, unknown rhythm", lambda: _preset("canon")),
        _finding_row("Eight bars in four parts", lambda: _preset("four-parts")),
        _finding_row("Harmonising an eight-bar tune", lambda: _preset("harmonise", theme=_EIGHT_BARS)),
        _without_learning_row(),
    ]
