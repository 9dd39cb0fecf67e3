"""Every solution. It learns nothing, but lists far faster than a solver that finds them one by one."""

from collections.abc import Callable, Iterator
from math import prod
from typing import NamedTuple

import numpy as np

from .levels import Levels, State, fingerprints, take_rows
from .task import Choice, Task

_MAX_ROWS = 4096


class _Batch(NamedTuple):
    state: State
    ways: np.ndarray
    """How many branches each row stands for."""
    share: float
    """Of the whole search."""


def _slices(state: State, ways: np.ndarray, share: float, size: int) -> Iterator[_Batch]:
    for start in range(0, len(ways), size):
        part = slice(start, start + size)
        yield _Batch(take_rows(state, part), ways[part], share * len(ways[part]) / len(ways))


def _listed_below(levels: Levels, depth: int, batch: _Batch) -> Iterator[_Batch]:
    level, fork = levels.fork(depth, batch.state, len(batch.ways))
    variables = [term for term in (*batch.state, level.variable) if term.kind == "variable"]
    state = fork.branches([*level.frontier, *variables], slice(None))
    return _slices(state, batch.ways[fork.parents], batch.share, min(_MAX_ROWS, level.affordable_rows))


def _counted_below(levels: Levels, depth: int, batch: _Batch) -> Iterator[_Batch]:
    """Branches with the same future are followed once, so a count can run to trillions."""
    level, fork = levels.fork(depth, batch.state, len(batch.ways))
    state, ways = fork.branches(level.frontier, slice(None)), batch.ways[fork.parents]
    futures = fingerprints(state, level.decisive, len(ways))
    _, firsts, kinds = np.unique(futures, return_index=True, return_inverse=True)
    if len(firsts) < len(ways):
        twins = firsts[kinds]
        if all((state[term][0] == state[term][0][twins]).all() for term in level.decisive):
            merged = np.zeros(len(firsts), ways.dtype)
            np.add.at(merged, kinds, ways)
            state, ways = take_rows(state, firsts), merged
    return _slices(state, ways, batch.share, min(_MAX_ROWS, level.affordable_rows))


def _finished(
    task: Task, below: Callable[[Levels, int, _Batch], Iterator[_Batch]], *, first_fail: bool
) -> Iterator[_Batch]:
    levels = Levels(task._replace(cost=None), first_fail=first_fail)
    is_vast = prod(len(variable.values) for variable in task.variables) >= 2**63
    stack = [iter([_Batch({}, np.ones(1, object if is_vast else np.int64), 1.0)])]
    shares_begun = [0.0]
    while stack:
        batch = next(stack[-1], None)
        if batch is None:
            del stack[-1], shares_begun[-1]
            continue
        task.clock.share_done = shares_begun[-1]
        shares_begun[-1] += batch.share
        if len(stack) > len(task.variables):
            yield batch
        else:
            stack.append(below(levels, len(stack) - 1, batch))
            shares_begun.append(task.clock.share_done)


def partial_counts(task: Task, *, first_fail: bool) -> Iterator[int]:
    """Numbers that add up to the number of solutions."""
    return (int(batch.ways.sum()) for batch in _finished(task, _counted_below, first_fail=first_fail))


def every_solution(task: Task, *, first_fail: bool) -> Iterator[Choice]:
    for state, ways, _ in _finished(task, _listed_below, first_fail=first_fail):
        columns = {variable: state[variable][0].tolist() for variable in task.variables}
        for row in range(len(ways)):
            yield {variable: column[row] for variable, column in columns.items()}
