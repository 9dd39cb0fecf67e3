"""One, several, all or the best solution of a problem."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...errors import CuesmithError
from ...job import Progress, no_progress
from ...suggest import did_you_mean
from ..problem import Problem, Result
from .conflict import conflicting_rules
from .learning import LearningSearch
from .task import Choice, Clock, OutOfTimeError, Task, cost_view, truth_views

ORDERS = ("auto", "first-fail", "score-time")
MAX_RESULTS = 100_000
_FRESH_STARTS = 32
"""So many results each come from a search of their own, as one search's next find is much like its last."""
_BEAM_ROWS = 256


class Outcome(NamedTuple):
    results: list[Result]
    """Cheapest first."""
    is_complete: bool
    """False where the time limit or a cancel cut the search short."""
    conflict: list[str] | None = None
    """Where there is no solution, the names of a few rules that cannot all hold."""

    def failure(self) -> str:
        """Why there are no results."""
        if self.conflict is None:
            return "No solution was found in time. Allow more time, or loosen a rule."
        names = [f"'{name}'" for name in self.conflict]
        if not names:
            return "There is no solution: the score's own starts and offsets cannot be met."
        if len(names) == 1:
            return f"There is no solution: the rule {names[0]} cannot hold in this score."
        return f"There is no solution: the rules {', '.join(names[:-1])} and {names[-1]} conflict."


class Tally(NamedTuple):
    solutions: int
    is_complete: bool


def _task(problem: Problem, order: str, clock: Clock) -> Task | None:
    if order not in ORDERS:
        hint = did_you_mean(order, ORDERS) or f" Choose from {', '.join(ORDERS)}."
        raise CuesmithError(f"There is no search order '{order}'.{hint}")
    demands = truth_views(problem.demands())
    if demands is None:
        return None
    variables = problem.variables_in_score_time()
    return Task(variables, problem.audible_variables(), demands, cost_view(problem.cost()), clock)


def _clock(limit_seconds: float | None, progress: Progress, cancelled: Callable[[], bool]) -> Clock:
    if limit_seconds is not None and not limit_seconds > 0:
        raise CuesmithError("The time limit must be more than 0 seconds.")
    return Clock(limit_seconds or math.inf, progress, cancelled)


def _never() -> bool:
    return False


def _by_learning(task: Task, found: list[Choice], wanted: int, seed: int, *, best: bool) -> None:
    for number in range(wanted):
        if number < _FRESH_STARTS:
            search = LearningSearch(task, seed * _FRESH_STARTS + number)
        for earlier in found if number < _FRESH_STARTS else found[-1:]:
            search.exclude(earlier, task.audible)
        if (choice := search.find()) is None:
            return
        found.append(choice)
        for better in search.polish(choice, thoroughly=best):
            found[-1] = better
        task.clock.share_done = len(found) / wanted


def _swept(task: Task, order: str, *, report: bool = False, **options: int) -> Iterator[Choice]:
    from .sweep import Sweep  # numpy takes longer to import than most searches take

    sweep = Sweep(task, first_fail=order != "score-time", **options)
    for state, rows in sweep.batches(report=report):
        columns = [state[variable][0].tolist() for variable in task.variables]
        for row in range(rows):
            yield {variable: column[row] for variable, column in zip(task.variables, columns, strict=True)}


def _by_sweep(task: Task, found: list[Choice], wanted: int, seed: int, order: str) -> None:
    heard: set[tuple[int, ...]] = set()
    for number in range(min(wanted, _FRESH_STARTS)):
        for choice in _swept(task, order, seed=seed * _FRESH_STARTS + number, rows=_BEAM_ROWS):
            if (music := tuple(choice[variable] for variable in task.audible)) not in heard:
                heard.add(music)
                found.append(choice)
                task.clock.share_done = len(found) / wanted
                if number < _FRESH_STARTS - 1 or len(found) == wanted:
                    break
        else:
            return


def _best_by_sweep(task: Task, found: list[Choice], wanted: int, seed: int, order: str) -> None:
    from .sweep import Sweep

    assert task.cost is not None
    sweep = Sweep(task, first_fail=order != "score-time", seed=seed, rows=_BEAM_ROWS)
    leaders: dict[tuple[int, ...], tuple[int, Choice]] = {}
    for state, rows in sweep.batches(report=True):
        for row in range(rows):
            choice = {variable: int(state[variable][0][row]) for variable in task.variables}
            cost = int(state[task.cost.term][0][row]) * task.cost.scale
            music = tuple(choice[variable] for variable in task.audible)
            if music not in leaders or cost < leaders[music][0]:
                leaders[music] = (cost, choice)
        leaders = dict(sorted(leaders.items(), key=lambda leader: leader[1][0])[:wanted])
        found[:] = [choice for _, choice in leaders.values()]
        if len(leaders) == wanted:
            sweep.cost_limit = max(cost for cost, _ in leaders.values())


def _every(task: Task, found: list[Choice], order: str) -> None:
    for choice in _swept(task, order, report=True):
        if len(found) == MAX_RESULTS:
            raise OutOfTimeError
        found.append(choice)


def solve(
    problem: Problem,
    *,
    results: int | None = 1,
    best: bool = False,
    order: str = "auto",
    seed: int = 0,
    time_limit_seconds: float | None = None,
    progress: Progress = no_progress,
    cancelled: Callable[[], bool] = _never,
) -> Outcome:
    """Up to `results` different solutions, or with None all of them, up to `MAX_RESULTS`.

    Wishes are met as far as local changes allow; with `best`, until nothing better exists. When the
    time is up, or `cancelled()` turns true, the best that was found so far is returned.
    """
    if results is not None and not 1 <= results <= MAX_RESULTS:
        raise CuesmithError(f"Ask for 1 to {MAX_RESULTS:,} results, not {results}.")
    clock = _clock(time_limit_seconds, progress, cancelled)
    task = _task(problem, order, clock)
    found: list[Choice] = []
    is_complete = True
    try:
        if task is None:
            pass
        elif results is None:
            _every(task, found, order)
        elif order == "auto":
            _by_learning(task, found, results, seed, best=best)
        elif best and task.cost is not None:
            _best_by_sweep(task, found, results, seed, order)
        else:
            _by_sweep(task, found, results, seed, order)
    except OutOfTimeError:
        is_complete = False
    if is_complete and not found:
        return Outcome([], True, conflicting_rules(problem, clock))
    return Outcome(sorted(map(problem.result, found), key=lambda result: result.cost), is_complete)


def count_solutions(
    problem: Problem,
    *,
    order: str = "auto",
    time_limit_seconds: float | None = None,
    progress: Progress = no_progress,
    cancelled: Callable[[], bool] = _never,
) -> Tally:
    """How many ways there are to set the unknowns so that every rule holds. Wishes play no part."""
    from .sweep import Sweep

    task = _task(problem, order, _clock(time_limit_seconds, progress, cancelled))
    if task is None:
        return Tally(0, True)
    task.cost = None
    solutions = 0
    try:
        for _, rows in Sweep(task, first_fail=order != "score-time").batches(report=True):
            solutions += rows
    except OutOfTimeError:
        return Tally(solutions, False)
    return Tally(solutions, True)
