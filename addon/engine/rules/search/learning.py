"""Search that learns from dead ends. It copes with unknown rhythm and proves things, but lists slowly."""

from collections.abc import Iterator
from random import Random
from typing import Any

from pumpkin_solver import Comparator, Predicate, SatisfactionUnderAssumptionsResult

from ..values.terms import ZERO, Term, View, evaluate, terms_inside
from .clauses import ContradictionError, Encoding
from .task import Choice, Task

_FIRST_PATIENCE_SECONDS = 3.0
"""The solver cannot be interrupted, so it gets this long, then twice as long, and so on."""
_STAGE_VARIABLES = 20
_FIRST_RETREAT_VARIABLES = 5
_WINDOW_VARIABLES = 10
_POLISHING_PASSES = 2


def _stages(task: Task) -> list[tuple[list[Term], list[View]]]:
    """The variables a few at a time, with the demands that they complete."""
    starts = range(0, len(task.variables), _STAGE_VARIABLES)
    stages: list[tuple[list[Term], list[View]]] = [
        (task.variables[start : start + _STAGE_VARIABLES], []) for start in starts
    ]
    stage_of = {ZERO: 0} | {term: place // _STAGE_VARIABLES for place, term in enumerate(task.variables)}
    for term in terms_inside(demand.term for demand in task.demands):
        if term.views:
            stage_of[term] = max(stage_of[view.term] for view in term.views)
    for demand in task.demands:
        stages[stage_of[demand.term]][1].append(demand)
    return stages


class LearningSearch:
    def __init__(self, task: Task, seed: int) -> None:
        self._task = task
        self._random = Random(seed)
        self._stages = _stages(task)
        self._stages_reached = 0
        self._unwanted: list[Choice] = []
        self._patience_seconds = _FIRST_PATIENCE_SECONDS
        self._start_anew()

    def _start_anew(self) -> None:
        self._encoding = Encoding(self._random.getrandbits(60))
        self._integers: dict[Term, Any] = {}
        self._stages_given = self._unwanted_given = 0

    def exclude(self, choice: Choice) -> None:
        """From now on, solutions must sound different from this one."""
        self._unwanted.append(choice)

    def _catch_up(self) -> None:
        """Give the solver what it does not have yet."""
        encoding = self._encoding
        for variables, demands in self._stages[self._stages_given : self._stages_reached]:
            self._task.clock.seconds_left()
            self._integers |= {term: encoding.number(View(term)) for term in variables}
            for demand in demands:
                encoding.demand(demand)
        self._stages_given = self._stages_reached
        if self._stages_given == len(self._stages):
            for choice in self._unwanted[self._unwanted_given :]:
                encoding.clause([encoding.equals(term, choice[term]).negate() for term in self._task.audible])
            self._unwanted_given = len(self._unwanted)

    def _ask(self, kept: Choice, cost_below: int | None) -> Any:
        self._catch_up()
        encoding, cost = self._encoding, self._task.cost
        literals = [encoding.equals(term, value) for term, value in kept.items()]
        if cost is not None and cost_below is not None:
            literals.append(encoding.below(cost, cost_below))
        # One assumption stands for all. Given many, Pumpkin can spend a minute on saying which failed.
        switch = encoding.model.new_boolean_variable()
        for literal in literals:
            encoding.clause([switch.negate(), literal])
        answer = encoding.model.satisfy_under_assumptions(
            [Predicate(switch.as_integer(), Comparator.Equal, 1)],
            timeout=min(self._patience_seconds, self._task.clock.seconds_left()),
        )
        if not isinstance(answer, SatisfactionUnderAssumptionsResult.Unknown):
            encoding.clause([switch.negate()])
        return answer

    def _solve(self, kept: Choice, cost_below: int | None = None) -> Choice | None:
        """A solution of the stages reached so far, in which the `kept` values stay."""
        while isinstance(answer := self._ask(kept, cost_below), SatisfactionUnderAssumptionsResult.Unknown):
            # Asking a solver again after it has timed out can abort the whole process.
            self._start_anew()
            self._patience_seconds *= 2
        if not isinstance(answer, SatisfactionUnderAssumptionsResult.Satisfiable):
            return None
        return {term: answer._0.int_value(integer) for term, integer in self._integers.items()}

    def failing_stages(self, most: int) -> int | None:
        """How many stages it takes to show that there is no solution; None where `most` do not show it."""
        del self._stages[most:]
        return self._stages_reached if self.find() is None else None

    def find(self) -> Choice | None:
        """A solution, or None where there is none.

        The score grows from its start. At a dead end, ever more of what was written is opened up again.
        """
        try:
            choice: Choice | None = self._solve({}) if self._stages_reached == len(self._stages) else {}
            while self._stages_reached < len(self._stages) and choice is not None:
                self._stages_reached += 1
                written, retreat = list(choice.items()), _FIRST_RETREAT_VARIABLES
                while (choice := self._solve(dict(written[:-retreat]))) is None and retreat < len(written):
                    retreat *= 2
        except ContradictionError:
            return None
        return choice

    def polish(self, choice: Choice, *, thoroughly: bool) -> Iterator[Choice]:
        """Ever cheaper solutions.

        One stretch of the score at a time is composed anew while the rest stays. With `thoroughly`,
        the stretches widen until one is the whole score, which proves the last solution the best.
        """
        cost, variables = self._task.cost, self._task.variables
        if cost is None:
            return
        self._stages_reached = len(self._stages)
        cost_terms = terms_inside([cost.term])
        reached = evaluate(cost_terms, choice)[cost.term] * cost.scale
        width, passes = _WINDOW_VARIABLES, 0
        while thoroughly or passes < _POLISHING_PASSES:
            improved = False
            first = -self._random.randrange(width) if width < len(variables) else 0
            for start in range(first, len(variables), width):
                outside = {
                    term: choice[term] for term in variables[: max(0, start)] + variables[start + width :]
                }
                while (better := self._solve(outside, reached)) is not None:
                    choice, improved = better, True
                    reached = evaluate(cost_terms, choice)[cost.term] * cost.scale
                    yield choice
            if width >= len(variables):
                return
            passes += 1
            width += 0 if improved else width // 2
