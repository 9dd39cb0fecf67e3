"""Propagate and distribute on whole arrays: thousands of branches of the search tree advance at once.

Each level takes one variable. Its values are tried against every rule that it touches, exactly where
the rule's other variables are set and by bounds where they are not, and only the survivors branch.
It learns nothing, but lists solutions far faster than a solver that finds them one by one.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..values.terms import Term, View, serial_of, terms_inside
from .bounds import Bounds, Calculator, is_worth_bounding, viewed
from .task import Task

_CELLS_IN_ONE_STEP = 2**22
_MAX_ROWS = 4096
_PROBED_ROWS = 32
_PROBED_VARIABLES = 16

State = dict[Term, Bounds]
"""The bounds, one a branch, of each term that a later level reads."""


@dataclass
class Level:
    variable: Term
    values: np.ndarray
    changed: list[Term]
    checks: list[View]
    certain: set[Term]
    """Terms whose last variable is this level's."""
    kept: list[Term] = field(default_factory=list)


def _conjuncts(views: list[View]) -> list[View]:
    parts = (view.term.views if view.term.kind == "all" and not view.offset else (view,) for view in views)
    return list(dict.fromkeys(view for group in parts for view in group))


def _rows(state: State, which: Any) -> State:
    taken = {}
    for term, (low, high) in state.items():
        first = low[which]
        taken[term] = (first, first if low is high else high[which])
    return taken


class Sweep:
    def __init__(
        self, task: Task, *, first_fail: bool, seed: int | None = None, rows: int = _MAX_ROWS
    ) -> None:
        """With a `seed`, branches are taken cheapest first and else at random; without, in order."""
        self._task = task
        self._first_fail = first_fail
        self._random = None if seed is None else np.random.default_rng(seed % 2**63)
        self._max_rows = rows
        self.cost_limit: int | None = None
        """Set it to cut off every branch that must cost this much or more."""
        demands = _conjuncts(task.demands)
        roots = [view.term for view in (*demands, *filter(None, [task.cost]))]
        terms = terms_inside([*roots, *task.variables])
        self._calculator = Calculator(terms)
        self._demands: dict[Term, list[View]] = {}
        for view in demands:
            self._demands.setdefault(view.term, []).append(view)
        self._wholes: dict[Term, list[Term]] = {term: [] for term in terms}
        self._bounded = set(roots)
        for term in reversed(terms):
            if term in self._bounded and not is_worth_bounding(term):
                self._bounded.remove(term)
            for view in term.views:
                self._wholes[view.term].append(term)
                if term in self._bounded:
                    self._bounded.add(view.term)
        self._certain = {term for term in terms if term.kind == "constant"}
        self._levels: list[Level] = []
        self._waiting = list(task.variables)
        self._domains = {term: np.array(term.values, self._calculator.dtype) for term in task.variables}
        for variable in task.variables:
            survivors = self._try(self._plan(variable), {}, 1)[1]
            self._domains[variable] = self._domains[variable][survivors[:, 0]]

    def _plan(self, variable: Term) -> Level:
        """What there is to work out if `variable` comes next."""
        reached, waiting = {variable}, [variable]
        certain = {variable}
        while waiting:
            fresh = set(self._wholes[waiting.pop()]) - reached
            reached |= fresh
            waiting += fresh
        changed = []
        for term in sorted(reached - {variable}, key=serial_of):
            if all(view.term in certain or view.term in self._certain for view in term.views):
                certain.add(term)
            if term in certain or term in self._bounded:
                changed.append(term)
        checks = [view for term in (variable, *changed) for view in self._demands.get(term, ())]
        return Level(variable, self._domains[variable], changed, checks, certain)

    def _try(self, level: Level, state: State, rows: int) -> tuple[State, np.ndarray]:
        """The changed bounds for each value and branch, and which of those pairs survive."""
        column = level.values[:, None]
        fresh: State = {level.variable: (column, column)}

        def read(term: Term) -> Bounds:
            return fresh.get(term) or state.get(term) or self._calculator.widest(term)

        for term in level.changed:
            fresh[term] = self._calculator.bounds(term, read)
        alive = np.ones((len(level.values), rows), bool)
        for view in level.checks:
            low, high = fresh[view.term]
            alive &= low == 0 if view.offset else high != 0
        if self.cost_limit is not None and self._task.cost is not None:
            alive &= viewed(self._task.cost, read)[0] < self.cost_limit
        return fresh, alive

    def _next_level(self, state: State, rows: int) -> Level:
        candidates = self._waiting[:1]
        if self._first_fail:
            candidates = sorted(self._waiting, key=lambda term: len(self._domains[term]))[:_PROBED_VARIABLES]
        levels = [self._plan(variable) for variable in candidates]
        sample = np.linspace(0, rows - 1, min(rows, _PROBED_ROWS)).astype(int)
        probe = _rows(state, sample)
        level = min(levels, key=lambda level: self._try(level, probe, len(sample))[1].sum())
        self._waiting.remove(level.variable)
        self._certain |= level.certain
        return level

    def _kept_after(self, level: Level, state: State) -> list[Term]:
        cost_term = self._task.cost.term if self._task.cost else None
        return [
            term
            for term in dict.fromkeys([*state, level.variable, *level.changed])
            if term.kind == "variable"
            or term is cost_term
            or not self._certain.issuperset(self._wholes[term])
        ]

    def _branches(self, depth: int, state: State, rows: int) -> Iterator[tuple[State, int, float]]:
        """The branches below these, a batch at a time, each batch with its share of them."""
        if depth == len(self._levels):
            self._levels.append(self._next_level(state, rows))
            self._levels[depth].kept = self._kept_after(self._levels[depth], state)
        level = self._levels[depth]
        fresh, alive = self._try(level, state, rows)
        value_places, row_places = np.nonzero(alive)
        if self._random is not None:
            order = self._random.permutation(len(row_places))
            if self._task.cost is not None and self._task.cost.term in fresh:
                cheapest = np.broadcast_to(viewed(self._task.cost, fresh.__getitem__)[0], alive.shape)[alive]
                order = order[np.argsort(cheapest[order], kind="stable")]
            value_places, row_places = value_places[order], row_places[order]
        old = {term: state[term] for term in level.kept if term not in fresh}
        new = {}
        for term in level.kept:
            if term in fresh:
                low, high = fresh[term]
                wide = np.broadcast_to(low, alive.shape)
                new[term] = (wide, wide if low is high else np.broadcast_to(high, alive.shape))
        del fresh
        cells_a_row = len(level.values) * (len(level.changed) + 1) + len(level.kept)
        size = max(8, min(self._max_rows, _CELLS_IN_ONE_STEP // cells_a_row))
        for start in range(0, len(row_places), size):
            values, parents = value_places[start : start + size], row_places[start : start + size]
            yield (
                _rows(old, parents) | _rows(new, (values, parents)),
                len(parents),
                len(parents) / len(row_places),
            )

    def batches(self, *, report: bool = False) -> Iterator[tuple[State, int]]:
        """Every solution, as arrays of each variable's values, and how many each batch holds."""
        if not self._task.variables:
            yield {}, 1
            return
        stack = [(self._branches(0, {}, 1), 1.0)]
        started = [0.0]
        while stack:
            self._task.clock.seconds_left()
            branches, weight = stack[-1]
            batch = next(branches, None)
            if batch is None:
                stack.pop()
                started.pop()
                continue
            state, rows, share = batch
            before = started[-1]
            started[-1] += share * weight
            if report:
                self._task.clock.share_done = before
            if len(stack) == len(self._task.variables):
                yield state, rows
            else:
                stack.append((self._branches(len(stack), state, rows), share * weight))
                started.append(before)
