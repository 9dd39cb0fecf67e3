"""Names a small set of rules that cannot all hold."""

from contextlib import suppress

from ..problem import Problem
from .learning import LearningSearch
from .task import Clock, OutOfTimeError, Task, open_demands

_LONG_SCORE_VARIABLES = 100


def conflicting_rules(problem: Problem, clock: Clock) -> list[str]:
    """Rules of a problem without a solution that have none together, but do when any one is dropped.

    In a long score that is tried only as far as the place where they fail, which is far quicker.
    It is empty where the score alone is impossible. If the time runs out, it may hold more than it needs.
    """
    variables = problem.variables_in_score_time()

    def failing_stages(names: list[str], most: int) -> int | None:
        truths = [truth for rule in problem.rules if rule.name in names for truth in rule.truths]
        demands = open_demands([*problem.structure, *truths])
        if not demands:
            return 0 if demands is None else None
        return LearningSearch(Task(variables, [], demands, None, clock), 0).failing_stages(most)

    plainly_false = [rule.name for rule in problem.rules if open_demands(rule.truths) is None]
    suspects = plainly_false[:1] or list(dict.fromkeys(rule.name for rule in problem.rules))
    most = len(variables)
    with suppress(OutOfTimeError):
        if len(variables) > _LONG_SCORE_VARIABLES:
            most = failing_stages(suspects, most) or most
        for name in suspects[::-1]:
            others = [other for other in suspects if other != name]
            if failing_stages(others, most) is not None:
                suspects = others
    return suspects
