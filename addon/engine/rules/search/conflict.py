"""Names a small set of rules that cannot all hold."""

from contextlib import suppress

from pumpkin_solver import Comparator, Predicate

from ..problem import Problem
from .clauses import Encoding
from .learning import satisfy
from .task import Clock, OutOfTimeError, truth_views


def conflicting_rules(problem: Problem, clock: Clock) -> list[str]:
    """Rules of a problem without a solution that have none together, but do when any one is dropped.

    It is empty where the score alone is impossible. If the time runs out, it may hold more than it needs.
    """
    structure = truth_views(problem.structure)
    if structure is None:
        return []
    encoding = Encoding(0)
    for view in structure:
        encoding.demand(view)
    switches = {}
    for rule in problem.rules:
        views = truth_views(rule.truths)
        if views is None:
            return [rule.name]
        if rule.name not in switches:
            switches[rule.name] = encoding.model.new_boolean_variable()
        for view in views:
            encoding.demand(view, [switches[rule.name].negate()])
    suspects = list(switches)
    with suppress(OutOfTimeError):
        for name in reversed(switches):
            others = [other for other in suspects if other != name]
            states = [
                Predicate(switch.as_integer(), Comparator.Equal, int(key in others))
                for key, switch in switches.items()
            ]
            if satisfy(encoding, states, clock) is None:
                suspects = others
    return suspects
