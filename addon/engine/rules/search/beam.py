"""Good solutions, fast: only the cheapest few hundred branches go on from each level.

Of branches that have the same future, one is enough. Where rules reach over only a few notes, as in
part-writing, that leaves room for nearly every option, and the result is at or near the best.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from .bounds import viewed
from .levels import Fork, Level, Levels, State, fingerprints
from .task import Choice, Task

_ROWS = 200
_CANDIDATES_A_ROW = 6
_LEVELS_A_VARIABLE = 3
"""How much going back is worth trying, before a search that learns takes over."""
_FIRST_FAIL_BOUNDS = 50_000
"""First-fail jumps about in a long score, so that its levels grow long too. It gives up after this work."""
_FIRST_RETREAT_LEVELS = 6
_RETREAT_DOUBLINGS = 4
_LEVELS_A_RETRY = 25
"""The more is written, the more tries a dead end gets, as the search that learns must start afresh."""
_LEVELS_A_KEPT_STEP = 4
"""A retreat ends on a kept step. Those of every level would fill a gigabyte in a long score."""
_TIE_BREAK = 1e-3
_REMEMBERED_SOLUTIONS = 8


class _Step(NamedTuple):
    """The branches after a level."""

    state: State
    costs: np.ndarray
    whims: np.ndarray
    """Random likes and dislikes, added up like the costs. They are what makes seeds differ."""


class Beam:
    def __init__(self, task: Task, seed: int, *, first_fail: bool) -> None:
        self._task = task
        self._levels = Levels(task, first_fail=first_fail)
        self._allowance = _FIRST_FAIL_BOUNDS if first_fail else math.inf
        self._random = np.random.default_rng(seed % 2**63)
        self._cost_term = task.cost.term if task.cost else None
        self._earlier: deque[Choice] = deque(maxlen=_REMEMBERED_SOLUTIONS)
        """Their values are disliked, or the next solution would differ in one note."""

    def find(self, whim: float) -> Choice | None:
        """A solution, or None where all branches died. `whim` is the weight of chance, in steps of cost."""
        size = len(self._task.variables)
        step = _Step({}, np.zeros(1), np.zeros(1))
        kept = [step]
        trail: list[tuple[Level, np.ndarray, np.ndarray]] = []
        retreat, deepest_dead_end, retries = _FIRST_RETREAT_LEVELS, -1, 0
        most_bounds = self._levels.bounds_worked_out + self._allowance
        for _ in range(_LEVELS_A_VARIABLE * size):
            if self._levels.bounds_worked_out > most_bounds:
                break
            depth = len(trail)
            level, fork = self._levels.fork(depth, step.state, len(step.costs))
            if not len(fork.parents):
                retries = retries + 1 if depth <= deepest_dead_end else 0
                retreat = _FIRST_RETREAT_LEVELS * 2 ** (retries % _RETREAT_DOUBLINGS)
                deepest_dead_end = max(depth, deepest_dead_end)
                if retries > _RETREAT_DOUBLINGS + deepest_dead_end // _LEVELS_A_RETRY:
                    break
                place = max(0, depth - retreat) // _LEVELS_A_KEPT_STEP
                del trail[place * _LEVELS_A_KEPT_STEP :], kept[place + 1 :]
                step = kept[-1]
                continue
            # On the way back to a dead end, the cheapest branches are the ones that have just failed.
            boldness = retreat if depth < deepest_dead_end else max(whim, _TIE_BREAK)
            step, chosen = self._cheapest(level, fork, step, boldness)
            trail.append((level, fork.value_places[chosen], fork.parents[chosen]))
            if len(trail) % _LEVELS_A_KEPT_STEP == 0:
                kept.append(step)
            if len(trail) == size:
                self._earlier.append(self._traced_back(trail))
                return self._earlier[-1]
        return None

    def _cheapest(self, level: Level, fork: Fork, step: _Step, whim: float) -> tuple[_Step, np.ndarray]:
        costs = step.costs[fork.parents]
        cost = self._task.cost
        if cost is not None and (cost.term is level.variable or cost.term in level.changed):
            costs = viewed(cost, fork.branches([cost.term], slice(None)).__getitem__)[0]
        taken = [choice[level.variable] for choice in self._earlier]
        staleness = (level.values[:, None] == taken).mean(axis=1) if taken else 0.0
        dislikes = (self._random.random(len(level.values)) + staleness)[fork.value_places]
        # Counted from each branch's favourite, or branches with more to choose from would always win.
        favourites = np.full(len(step.costs), np.inf)
        np.minimum.at(favourites, fork.parents, dislikes)
        whims = step.whims[fork.parents] + whim * (dislikes - favourites[fork.parents])
        rows = min(_ROWS, level.affordable_rows)
        candidates = np.argsort(costs + whims, kind="stable")[: _CANDIDATES_A_ROW * rows]
        decisive = [term for term in level.decisive if term is not self._cost_term]
        futures = fingerprints(fork.branches(decisive, candidates), decisive, len(candidates))
        places = np.sort(np.unique(futures, return_index=True)[1])[:rows]
        chosen = candidates[places]
        return _Step(fork.branches(level.frontier, chosen), costs[chosen], whims[chosen]), chosen

    @staticmethod
    def _traced_back(trail: list[tuple[Level, np.ndarray, np.ndarray]]) -> Choice:
        choice, row = {}, 0
        for level, value_places, parents in reversed(trail):
            choice[level.variable] = int(level.values[value_places[row]])
            row = parents[row]
        return choice
