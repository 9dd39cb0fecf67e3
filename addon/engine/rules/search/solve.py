"""One, several, all or the best solution of a problem."""

from collections.abc import Callable
from typing import NamedTuple

from ...collector import paused_collector
from ...errors import CuesmithError, LimitError
from ...job import Progress, no_progress
from ...suggest import did_you_mean
from ..problem import Problem, Result
from .conflict import conflicting_rules
from .several import Finder
from .task import Clock, OutOfTimeError, Task, cost_view, never, open_demands

ORDERS = ("score-time", "first-fail")
MAX_RESULTS = 100_000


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
            return "The search ended before it found a solution. Allow more time, or loosen a rule."
        names = [f"'{name}'" for name in self.conflict]
        if not names:
            return "There is no solution: the score's own starts and offsets cannot be met."
        if len(names) == 1:
            return f"There is no solution: the rule {names[0]} cannot hold in this score."
        return f"There is no solution: the rules {', '.join(names[:-1])} and {names[-1]} conflict."


class Tally(NamedTuple):
    solutions: int
    is_complete: bool

    def total(self) -> int:
        """The number of solutions. Half a count is an error, as it could be taken for the whole."""
        if not self.is_complete:
            raise LimitError(f"The count was cut short. There are at least {self.solutions:,} solutions.")
        return self.solutions


def _check_order(order: str) -> None:
    if order not in ORDERS:
        hint = did_you_mean(order, ORDERS) or f" Choose from {', '.join(ORDERS)}."
        raise CuesmithError(f"There is no search order '{order}'.{hint}")


def search_task(problem: Problem, clock: Clock) -> Task | None:
    """None where a rule is false whatever the search does."""
    demands = open_demands(problem.demands())
    if demands is None:
        return None
    variables = problem.variables_in_score_time()
    return Task(
        variables,
        problem.audible_variables(),
        demands,
        cost_view(problem.cost()),
        clock,
        problem.has_known_starts,
    )


@paused_collector()
def solve(
    problem: Problem,
    *,
    results: int | None = 1,
    best: bool = False,
    order: str = "score-time",
    seed: int = 0,
    time_limit_seconds: float | None = None,
    progress: Progress = no_progress,
    cancelled: Callable[[], bool] = never,
) -> Outcome:
    """Up to `results` different solutions, or with None all of them, up to `MAX_RESULTS`.

    Wishes are met well; with `best`, the search goes on until nothing better exists. When the
    time is up, or `cancelled()` turns true, the best that was found so far is returned.
    """
    if results is not None and not 1 <= results <= MAX_RESULTS:
        raise CuesmithError(f"Ask for 1 to {MAX_RESULTS:,} results, not {results}.")
    _check_order(order)
    clock = Clock(time_limit_seconds, progress, cancelled)
    task = search_task(problem, clock)
    if task is None:
        return Outcome([], True, conflicting_rules(problem, clock))
    finder, is_complete = Finder(task, order, seed), True
    listed: dict[tuple[int, ...], Result] = {}
    try:
        if results is not None:
            finder.find(results, best=best)
        else:
            from .listing import every_solution

            for choice in every_solution(task, first_fail=order == "first-fail"):
                if len(listed) == MAX_RESULTS:
                    raise OutOfTimeError
                # Unknowns that no note depends on can give the same music many times.
                music, result = task.music_of(choice), problem.result(choice)
                if music not in listed or result.cost < listed[music].cost:
                    listed[music] = result
                clock.seconds_left()
    except OutOfTimeError:
        is_complete = False
    found = [*listed.values(), *map(problem.result, finder.found)]
    if is_complete and not found:
        return Outcome([], True, conflicting_rules(problem, clock))
    return Outcome(sorted(found, key=lambda result: result.cost), is_complete)


def count_solutions(
    problem: Problem,
    *,
    order: str = "score-time",
    time_limit_seconds: float | None = None,
    progress: Progress = no_progress,
    cancelled: Callable[[], bool] = never,
) -> Tally:
    """How many ways there are to set the unknowns so that every rule holds. Wishes play no part."""
    from .listing import partial_counts

    _check_order(order)
    task = search_task(problem, Clock(time_limit_seconds, progress, cancelled))
    if task is None:
        return Tally(0, True)
    solutions = 0
    try:
        for count in partial_counts(task, first_fail=order == "first-fail"):
            solutions += count
    except OutOfTimeError:
        return Tally(solutions, False)
    return Tally(solutions, True)
