"""The solutions of one length, cheapest first, without listing the rest.

The cost of a solution is the sum of the squares of its parts' lengths, which is least when they are
balanced, plus the squares of its distances from any preferred counts. Each part has a table of its
least cost at every length. A best-first search that these tables guide never takes a wrong turn.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..expression.nodes import Counts
from ..expression.shape import Bounds, Chain, Choice, Loop
from .counting import loop_passes

OTHER_ALTERNATIVE_COST = 1000.0
"""Swapping the music that the user chose is a far greater change than repeating it once more."""
_CHUNK_CELLS = 2**16


class Setting(NamedTuple):
    bounds: Bounds
    grain: int
    size: int
    preferred: Mapping[int, int]

    def balance_cost(self, grains: np.ndarray | int) -> np.ndarray | float:
        # Under 1 in all, so it only settles ties between equal changes. A power of two keeps sums exact.
        return (grains / 2 ** self.size.bit_length()) ** 2


class Goal(NamedTuple):
    """A table that still has to be given values, the length they must make, and what its cost counts for."""

    table: Table
    grains: int
    weight: int = 1


class Table:
    costs: np.ndarray
    unknown: int | None = None

    def options(self, grains: int) -> tuple[np.ndarray, np.ndarray]:
        """The ways to begin making a length, and the least cost that each leads to."""
        raise NotImplementedError

    def goals(self, grains: int, option: int) -> tuple[Goal, ...]:
        """What is left to decide after taking an option."""
        raise NotImplementedError


class FixedTable(Table):
    def __init__(self, ticks: int, setting: Setting) -> None:
        grains = ticks // setting.grain
        self.costs = np.full(setting.size, np.inf)
        if grains < setting.size:
            self.costs[grains] = setting.balance_cost(grains)

    def options(self, grains: int) -> tuple[np.ndarray, np.ndarray]:
        return np.zeros(1, dtype=int), self.costs[grains : grains + 1]

    def goals(self, grains: int, option: int) -> tuple[Goal, ...]:
        return ()


class PairTable(Table):
    """One table after another. An option is the length of the second."""

    def __init__(self, first: Table, second: Table) -> None:
        self._first, self._second = first, second
        sparse, dense = sorted((first.costs, second.costs), key=lambda costs: np.isfinite(costs).sum())
        size = len(dense)
        delayed = sliding_window_view(np.concatenate([np.full(size, np.inf), dense]), size)[::-1]
        self.costs = np.full(size, np.inf)
        lengths, rows = np.flatnonzero(np.isfinite(sparse)), max(1, _CHUNK_CELLS // size)
        for start in range(0, len(lengths), rows):
            chunk = lengths[start : start + rows]
            sums = delayed[chunk, chunk[0] :]
            sums += sparse[chunk, None]
            np.minimum(self.costs[chunk[0] :], sums.min(axis=0), out=self.costs[chunk[0] :])

    def options(self, grains: int) -> tuple[np.ndarray, np.ndarray]:
        return np.arange(grains + 1), self._first.costs[grains::-1] + self._second.costs[: grains + 1]

    def goals(self, grains: int, option: int) -> tuple[Goal, ...]:
        return Goal(self._first, grains - option), Goal(self._second, option)


class LoopTable(Table):
    """An option is the count. What the body costs is heard on every pass, so it counts squared."""

    def __init__(self, loop: Loop, setting: Setting) -> None:
        self.unknown, self._loop, self._grain = loop.node.unknown, loop, setting.grain
        self._body = chain_table(loop.body, setting)
        body_lengths = np.flatnonzero(np.isfinite(self._body.costs))
        shortest = int(np.append(body_lengths[body_lengths > 0], setting.size)[0])
        passes = list(loop_passes(loop, setting.bounds, setting.grain, setting.size, shortest))
        self._counts, self._offsets = np.array(passes, dtype=int).reshape(-1, 2).T
        preferred = None if self.unknown is None else setting.preferred.get(self.unknown)
        self._own_costs = np.asarray(setting.balance_cost(self._offsets))
        if preferred is not None:
            self._own_costs += (self._counts - preferred) ** 2
        self.costs = np.full(setting.size, np.inf)
        # Whichever is the shorter list, counts or lengths of the body, is the one walked in Python.
        if len(body_lengths) < len(passes):
            for length in body_lengths:
                self._lower(self._offsets + self._counts * length, slice(None), length)
        else:
            for row, (passes_played, offset) in enumerate(passes):
                self._lower(offset + passes_played * body_lengths, row, body_lengths)
        if loop.least_ticks(setting.bounds) == 0:
            self.costs[0] = (loop.limits(setting.bounds)[0] - preferred) ** 2 if preferred is not None else 0

    def _lower(self, grains: np.ndarray, rows: slice | int, body_grains: np.ndarray | int) -> None:
        costs = self._own_costs[rows] + self._counts[rows] ** 2 * self._body.costs[body_grains]
        fits = grains < len(self.costs)
        np.minimum.at(self.costs, grains[fits], costs[fits])

    def options(self, grains: int) -> tuple[np.ndarray, np.ndarray]:
        body_grains, left_over = np.divmod(grains - self._offsets, self._counts)
        fits = (left_over == 0) & (body_grains >= 0)
        counts = self._counts[fits]
        return counts, self._own_costs[fits] + counts**2 * self._body.costs[body_grains[fits]]

    def goals(self, grains: int, option: int) -> tuple[Goal, ...]:
        if not self._loop.body.parts:
            return ()
        offset = self._loop.changing_ticks(option) // self._grain
        return (Goal(self._body, (grains - offset) // option, option**2),)


class ChoiceTable(Table):
    def __init__(self, choice: Choice, setting: Setting) -> None:
        self.unknown = choice.node.unknown
        allowed = choice.allowed(setting.bounds)
        self._branches = {index: chain_table(choice.branches[index], setting) for index in allowed}
        preferred = setting.preferred.get(self.unknown)
        self._rows = np.array(
            [
                table.costs + (0 if preferred in (None, index) else OTHER_ALTERNATIVE_COST)
                for index, table in self._branches.items()
            ]
        )
        self.costs = self._rows.min(axis=0)

    def options(self, grains: int) -> tuple[np.ndarray, np.ndarray]:
        return np.array(list(self._branches)), self._rows[:, grains]

    def goals(self, grains: int, option: int) -> tuple[Goal, ...]:
        return (Goal(self._branches[option], grains),)


def chain_table(chain: Chain, setting: Setting) -> Table:
    tables: list[Table] = [
        LoopTable(part, setting) if isinstance(part, Loop) else ChoiceTable(part, setting)
        for part in chain.parts
    ]
    if chain.fixed_ticks or not tables:
        tables.append(FixedTable(chain.fixed_ticks, setting))
    table = tables[0]
    for following in tables[1:]:
        table = PairTable(table, following)
    return table


class _Fork(NamedTuple):
    """A goal in the middle of a search, with its options from the cheapest to the dearest."""

    cost: float
    goal: Goal
    later_goals: tuple[Goal, ...]
    values: tuple[tuple[int, int], ...]
    options: list[int]
    extra_costs: list[float]


def cheapest_first(table: Table, grains: int, silent_counts: Sequence[int]) -> Iterator[tuple[float, Counts]]:
    """Every solution of one length with its cost. Unknowns in parts of no length keep `silent_counts`."""
    sorted_options: dict[tuple[Table, int], tuple[list[int], list[float]]] = {}
    waiting: list[tuple[float, int, _Fork, int]] = []
    arrival = count()
    cost = float(table.costs[grains])
    goals: tuple[Goal, ...] = (Goal(table, grains),)
    values: tuple[tuple[int, int], ...] = ()

    def take(fork: _Fork, rank: int) -> tuple[tuple[Goal, ...], tuple[tuple[int, int], ...]]:
        own, length, weight = fork.goal
        if rank + 1 < len(fork.options):
            next_cost = fork.cost + weight * fork.extra_costs[rank + 1]
            heapq.heappush(waiting, (next_cost, next(arrival), fork, rank + 1))
        option = fork.options[rank]
        inner = tuple(
            Goal(each.table, each.grains, each.weight * weight) for each in own.goals(length, option)
        )
        decided = () if own.unknown is None else ((own.unknown, option),)
        return inner + fork.later_goals, fork.values + decided

    while True:
        while goals:
            goal, goals = goals[0], goals[1:]
            if goal.grains:
                if goal[:2] not in sorted_options:
                    sorted_options[goal[:2]] = _sorted_options(goal)
                goals, values = take(_Fork(cost, goal, goals, values, *sorted_options[goal[:2]]), 0)
        counts = list(silent_counts)
        for unknown, value in values:
            counts[unknown] = value
        yield cost, tuple(counts)
        if not waiting:
            return
        cost, _, fork, rank = heapq.heappop(waiting)
        goals, values = take(fork, rank)


def _sorted_options(goal: Goal) -> tuple[list[int], list[float]]:
    options, costs = goal.table.options(goal.grains)
    order = np.argsort(costs, kind="stable")[: np.isfinite(costs).sum()]
    return options[order].tolist(), (costs[order] - costs[order[0]]).tolist()
