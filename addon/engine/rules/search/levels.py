"""Propagate and distribute on whole arrays: thousands of branches of the search tree advance at once.

Each level takes one variable. Its values are tried against every rule that it touches, exactly where
the rule's other variables are set and by bounds where they are not, and only the survivors branch.
"""

from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Any

import numpy as np

from ..values.terms import Term, View, terms_inside
from .bounds import Bounds, Calculator, is_long_sum, is_worth_bounding
from .task import Task

_CELLS_IN_ONE_STEP = 2**23
_ODD_MIXER = 0x5851F42D4C957F2D
_MAX_DOUBTS = 6
"""Bounds are passed on through this many uncertain terms. Further off, they seldom tell anything."""
_PROBED_ROWS = 32
_PROBED_VARIABLES = 16

State = dict[Term, Bounds]
"""The bounds of each term that is still needed, as arrays with a row for each branch."""


@dataclass
class Level:
    variable: Term
    values: np.ndarray
    changed: dict[Term, list[View]]
    """Parts before wholes. A long sum comes with those of its parts that change."""
    checks: list[View]
    certain: set[Term]
    """Terms whose last variable is this level's."""
    frontier: list[Term] = field(default_factory=list)
    """What later levels read."""
    decisive: list[Term] = field(default_factory=list)
    """The part of the frontier that settles the rest. Two branches that agree on it have the same future."""

    @property
    def affordable_rows(self) -> int:
        cells_a_row = len(self.values) * (len(self.changed) + len(self.frontier) + 1)
        return max(1, _CELLS_IN_ONE_STEP // max(1, cells_a_row))


def take_rows(state: State, which: Any) -> State:
    taken = {}
    for term, (low, high) in state.items():
        first = low[which]
        taken[term] = (first, first if low is high else high[which])
    return taken


def fingerprints(state: State, terms: list[Term], rows: int) -> np.ndarray:
    """A number for each branch, the same for those that agree on `terms`, and hardly ever for others."""
    numbers = np.zeros(rows, np.int64)
    for term in terms:
        numbers *= _ODD_MIXER
        numbers += state[term][0]
    return numbers


class Fork:
    """The branches that survive one level."""

    def __init__(self, state: State, fresh: State, alive: np.ndarray) -> None:
        self._state, self._fresh, self._shape = state, fresh, alive.shape
        self.value_places, self.parents = np.nonzero(alive)

    def branches(self, terms: list[Term], which: Any) -> State:
        """The bounds of `terms` in some of the survivors."""
        parents, value_places = self.parents[which], self.value_places[which]
        # Fresh bounds may depend on the value, on the branch, on both or on neither.
        places = {
            (): np.zeros_like(parents),
            (self._shape[0], 1): value_places,
            self._shape[1:]: parents,
            self._shape: value_places * self._shape[1] + parents,
        }
        state = {}
        for term in terms:
            low, high = self._fresh.get(term) or self._state[term]
            first = low.take(places[low.shape])
            state[term] = (first, first if low is high else high.take(places[high.shape]))
        return state


class Levels:
    """The order of the variables, and the work for each. Both are settled when a level is first reached."""

    def __init__(self, task: Task, *, first_fail: bool) -> None:
        self._task = task
        self._first_fail = first_fail
        self.bounds_worked_out = 0
        roots = [view.term for view in (*task.demands, *filter(None, [task.cost]))]
        terms = terms_inside([*roots, *task.variables])
        self._calculator = Calculator(terms)
        self._demands: dict[Term, list[View]] = {}
        for view in task.demands:
            self._demands.setdefault(view.term, []).append(view)
        self._wholes: dict[Term, list[tuple[Term, View]]] = {term: [] for term in terms}
        self._bounded = {*roots, *filter(is_long_sum, terms)}
        for term in reversed(terms):
            if not is_worth_bounding(term):
                self._bounded.discard(term)
            for view in term.views:
                self._wholes[view.term].append((term, view))
                if term in self._bounded:
                    self._bounded.add(view.term)
        self._certain = {term for term in terms if term.kind == "constant"}
        self._levels: list[Level] = []
        self._waiting = list(task.variables)
        self._domains = {term: np.array(term.values, self._calculator.dtype) for term in task.variables}
        for variable in task.variables:
            survivors = self._try(self._plan_alone(variable), {}, 1)[1]
            self._domains[variable] = self._domains[variable][survivors[:, 0]]

    def _plan_alone(self, variable: Term) -> Level:
        """The rules that are about `variable` and nothing else."""
        tables = [
            term for term, _ in self._wholes[variable] if term.kind == "table" and term in self._demands
        ]
        checks = [view for term in (variable, *tables) for view in self._demands.get(term, ())]
        return Level(variable, self._domains[variable], {term: [] for term in tables}, checks, set(tables))

    def _plan(self, variable: Term) -> Level:
        """What there is to work out if `variable` comes next."""
        reached: dict[Term, list[View]] = {variable: []}
        doubts = {variable: 0}  # how many uncertain terms lie on the way from the variable
        waiting = [(variable.serial, variable)]
        certain: set[Term] = set()
        changed: dict[Term, list[View]] = {}
        while waiting:
            term = heappop(waiting)[1]
            if all(view.term in certain or view.term in self._certain for view in term.views):
                certain.add(term)
                doubts[term] = 0
            else:
                doubts[term] = 1 + min(doubts[view.term] for view in reached[term])
                if term not in self._bounded or (doubts[term] > _MAX_DOUBTS and not is_long_sum(term)):
                    continue
            if term is not variable:
                changed[term] = reached[term]
            for whole, view in self._wholes[term]:
                if whole not in reached:
                    heappush(waiting, (whole.serial, whole))
                reached.setdefault(whole, []).append(view)
        checks = [view for term in (variable, *changed) for view in self._demands.get(term, ())]
        return Level(variable, self._domains[variable], changed, checks, certain)

    def _try(self, level: Level, state: State, rows: int) -> tuple[State, np.ndarray]:
        """The changed bounds for each value and branch, and which of those pairs survive."""
        self.bounds_worked_out += len(level.changed)
        column = level.values[:, None]
        fresh: State = {level.variable: (column, column)}

        def before(term: Term) -> Bounds:
            return state.get(term) or self._calculator.widest(term)

        def now(term: Term) -> Bounds:
            return fresh.get(term) or before(term)

        for term, parts in level.changed.items():
            low, high = self._calculator.bounds(term, parts, before, now)
            fresh[term] = (low, low if term in level.certain else high)
        alive = np.ones((len(level.values), rows), bool)
        for view in level.checks:
            low, high = fresh[view.term]
            alive &= low == 0 if view.offset else high != 0
        return fresh, alive

    def _is_read_later(self, term: Term) -> bool:
        if term not in self._certain:
            return True
        return any(whole not in self._certain and not is_long_sum(whole) for whole, _ in self._wholes[term])

    def _is_decisive(self, term: Term) -> bool:
        """A running total means something only with the shares that its uncertain parts have in it."""
        in_total = any(is_long_sum(whole) for whole, _ in self._wholes[term])
        return term in self._certain or is_long_sum(term) or in_total

    def _choose_level(self, state: State, rows: int) -> Level:
        level = self._plan(self._waiting[0])
        if self._first_fail:
            smallest = sorted(self._waiting, key=lambda term: len(self._domains[term]))[:_PROBED_VARIABLES]
            sample = np.linspace(0, rows - 1, min(rows, _PROBED_ROWS)).astype(int)
            probe = take_rows(state, sample)
            level = min(map(self._plan, smallest), key=lambda it: self._try(it, probe, len(sample))[1].sum())
        self._waiting.remove(level.variable)
        self._certain |= level.certain
        earlier = self._levels[-1].frontier if self._levels else []
        touched = dict.fromkeys([*earlier, level.variable, *level.changed])
        level.frontier = list(filter(self._is_read_later, touched))
        level.decisive = list(filter(self._is_decisive, level.frontier))
        return level

    def fork(self, depth: int, state: State, rows: int) -> tuple[Level, Fork]:
        """Try each value of the variable at `depth` in each branch."""
        self._task.clock.seconds_left()
        if depth == len(self._levels):
            self._levels.append(self._choose_level(state, rows))
        level = self._levels[depth]
        return level, Fork(state, *self._try(level, state, rows))
