"""Listing beside OR-Tools and python-constraint, and the time to a canon and to four parts."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from cuesmith.addon.engine.rules.language.script import build_problem
from cuesmith.addon.engine.rules.presets import preset_text
from cuesmith.addon.engine.rules.problem import Problem
from cuesmith.addon.engine.rules.search.beam import Beam
from cuesmith.addon.engine.rules.search.learning import LearningSearch
from cuesmith.addon.engine.rules.search.solve import count_solutions, search_task, solve
from cuesmith.addon.engine.rules.search.task import Clock, Task

from .measure import Row, best_seconds, peer_python

_PEERS = Path(__file__).with_name("rules_peers.py")
_CP_SAT_SECONDS = 40
_PYTHON_CONSTRAINT_SECONDS = 15
_PROOF_SECONDS = 10
_SEEDS = range(5)
_ROWS = 3856
_IMPOSSIBLE_ENDING = """
rule: last(soprano).pitch_class = 4 or harmony[-3].degree = 2 and bass[-3].pitch = bass[-2].pitch + 1
"""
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


def _second_solver_rows() -> list[Row]:
    """What Pumpkin adds to the search on arrays."""
    canon = search_task(_preset("canon"), Clock(None))
    assert canon is not None
    learning = sum(best_seconds(partial(_learn, canon, seed), repeats=1) for seed in _SEEDS)
    beam = sum(best_seconds(partial(_beam, canon, seed), repeats=1) for seed in _SEEDS)
    impossible = build_problem(preset_text("four-parts") + _IMPOSSIBLE_ENDING)
    task = search_task(impossible, Clock(None))
    assert task is not None
    proof = best_seconds(partial(_learn, task, 0), repeats=1)
    is_proved = count_solutions(impossible, time_limit_seconds=_PROOF_SECONDS).is_complete
    outcome = "finished" if is_proved else "unfinished"
    return [
        Row("The canon's search by Pumpkin and on arrays", f"Pumpkin is {beam / learning:.1f} times faster"),
        Row(
            "Proof that four parts cannot end as asked",
            f"Pumpkin {proof:.1f} s; on arrays {outcome} in {_PROOF_SECONDS} s",
        ),
    ]


def _learn(task: Task, seed: int) -> None:
    LearningSearch(task, seed).find()


def _beam(task: Task, seed: int) -> None:
    Beam(task, seed, first_fail=False).find(0.0)


def run() -> list[Row]:
    return [
        *_listing_rows(),
        _finding_row("Canon, 16 notes a voice, unknown rhythm", lambda: _preset("canon")),
        _finding_row("Eight bars in four parts", lambda: _preset("four-parts")),
        _finding_row("Harmonising an eight-bar tune", lambda: _preset("harmonise", theme=_EIGHT_BARS)),
        *_second_solver_rows(),
    ]
