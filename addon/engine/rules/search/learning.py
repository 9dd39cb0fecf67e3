"""Search that learns from dead ends. It copes with unknown rhythm and many voices, but lists slowly."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

from pumpkin_solver import Comparator, Predicate, SatisfactionUnderAssumptionsResult

from ..values.terms import Term
from .clauses import Encoding
from .task import Choice, Clock, Task

SLICE_SECONDS = 2.0
"""The solver cannot be interrupted, so it is asked for this long at a time."""
_WINDOW_VARIABLES = 10
_POLISHING_PASSES = 2


def satisfy(encoding: Encoding, assumptions: list[Any], clock: Clock) -> Any:
    """Pumpkin's solution under `assumptions`, or None where there is none."""
    while True:
        timeout = min(SLICE_SECONDS, clock.seconds_left())
        if encoding.model.is_inconsistent():
            return None
        answer = encoding.model.satisfy_under_assumptions(assumptions, timeout=timeout)
        if isinstance(answer, SatisfactionUnderAssumptionsResult.Satisfiable):
            return answer._0
        if not isinstance(answer, SatisfactionUnderAssumptionsResult.Unknown):
            return None


class LearningSearch:
    def __init__(self, task: Task, seed: int) -> None:
        self._task = task
        self._random = Random(seed)
        self._encoding = Encoding(self._random.getrandbits(60))
        self._encoding.define(task.variables)
        for demand in task.demands:
            self._encoding.demand(demand)
        self._cost = None if task.cost is None else self._encoding.viewed(task.cost)
        self._last_cost = 0

    def exclude(self, choice: Choice, variables: Sequence[Term]) -> None:
        """From now on, one of `variables` must differ from `choice`."""
        self._encoding.clause([self._encoding.equals(term, choice[term]).negate() for term in variables])

    def find(self, assumptions: Sequence[Any] = ()) -> Choice | None:
        solution = satisfy(self._encoding, list(assumptions), self._task.clock)
        if solution is None:
            return None
        if self._cost is not None:
            self._last_cost = solution.int_value(self._cost)
        return {term: solution.int_value(self._encoding.integer(term)) for term in self._task.variables}

    def _cheaper(self, kept: Choice) -> Choice | None:
        fixed = [
            Predicate(self._encoding.integer(term), Comparator.Equal, value) for term, value in kept.items()
        ]
        return self.find([*fixed, Predicate(self._cost, Comparator.LessThanOrEqual, self._last_cost - 1)])

    def polish(self, choice: Choice, *, thoroughly: bool) -> Iterator[Choice]:
        """Ever cheaper solutions, starting from the one found last.

        One stretch of the score at a time is composed anew while the rest stays. With `thoroughly`,
        the stretches widen until one is the whole score, which proves the last solution the best.
        """
        if self._cost is None:
            return
        variables = self._task.variables
        width, passes = _WINDOW_VARIABLES, 0
        while thoroughly or passes < _POLISHING_PASSES:
            improved = False
            first = -self._random.randrange(width) if width < len(variables) else 0
            for start in range(first, len(variables), width):
                outside = [*variables[: max(0, start)], *variables[start + width :]]
                while (better := self._cheaper({term: choice[term] for term in outside})) is not None:
                    choice, improved = better, True
                    yield choice
            if width >= len(variables):
                return
            passes += 1
            width += 0 if improved else width // 2
