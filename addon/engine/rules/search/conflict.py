"""Names a small set of rules that cannot all hold."""

from contextlib import suppress

from ..problem import Problem
from .learning import LearningSearch
from .task import Clock, OutOfTimeError, Task, open_demands


def conflicting_rules(problem: Problem, clock: Clock) -> list[str]:
    """Rules of a problem without a solution that have none together, but do when any one is dropped.

    It is empty where the score alone is impossible. If the time runs out, it may hold more than it needs.
    """
    variables = problem.variables_in_score_time()

    def can_hold(names: list[str]) -> bool:
        truths = [truth for rule in problem.rules if rule.name in names for truth in rule.truths]
        demands = open_demands([*problem.structure, *truths])
        if not demands:
            return demands is not None
        return LearningSearch(Task(variables, [], demands, None, clock), 0).find() is not None

    plainly_false = [rule.name for rule in problem.rules if open_demands(rule.truths) is None]
    suspects = plainly_false[:1] or list(dict.fromkeys(rule.name for rule in problem.rules))
    with suppress(OutOfTimeError):
        for name in suspects[::-1]:
            others = [other for other in suspects if other != name]
            if not can_hold(others):
                suspects = others
    return suspects
