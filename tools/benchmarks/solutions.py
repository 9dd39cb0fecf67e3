"""Counting, slicing and ranking repetition solutions, beside python-constraint2 listing them."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from constraint import MaxSumConstraint, MinSumConstraint, Problem

from cuesmith.addon.engine.expression.plan import compile_expression
from cuesmith.addon.engine.fitting.solutions import SolutionSpace
from cuesmith.addon.engine.score.model import Motif

from .measure import Row, best_seconds

FLAT = "a* b* c* d* e* f* g* h*"
CASES = {
    "whole beats": (FLAT, "1 2 3 4 4 6 8 5"),
    "quarter beats": (FLAT, "1 3/2 2 7/4 3 4 6 5/2"),
    "nested groups": ("a* b* (c* d)* (e f+)* cycle(g h)* h*", "1 2 3 4 4 6 8 5"),
}
PEER_LENGTHS, PEER_BEATS = (1, 2, 3, 4, 6), 120
SLACK_BEATS = 2


def _space(expression: str, lengths: Sequence[int | str], target_beats: int) -> SolutionSpace:
    motifs = {
        name: Motif(name, Fraction(beats), ()) for name, beats in zip("abcdefgh", lengths, strict=False)
    }
    plan = compile_expression(expression, motifs)
    return SolutionSpace(plan, 0, target_beats, target_beats - SLACK_BEATS, target_beats + SLACK_BEATS)


def _peer_count() -> int:
    """With the peer's own sum constraints, which prune as it searches."""
    problem, names = Problem(), list(range(len(PEER_LENGTHS)))
    for name, beats in enumerate(PEER_LENGTHS):
        problem.addVariable(name, range((PEER_BEATS + SLACK_BEATS) // beats + 1))
    problem.addConstraint(MaxSumConstraint(PEER_BEATS + SLACK_BEATS, PEER_LENGTHS), names)
    problem.addConstraint(MinSumConstraint(PEER_BEATS - SLACK_BEATS, PEER_LENGTHS), names)
    return len(problem.getSolutions())


def _all_three() -> int:
    space = _space("a* b* c* d* e*", PEER_LENGTHS, PEER_BEATS)
    space.slice(space.ranked(10)[0].counts, 0, 1)
    return space.count


def _five_minute_rows(what: str, expression: str, lengths: str) -> list[Row]:
    """Each figure starts from the text of the expression."""
    fresh = partial(_space, expression, lengths.split(), 600)
    # The two shortest motifs share all the time.
    corner = fresh().plan.counts_from({})
    works: dict[str, Callable[[], object]] = {
        f"count ({fresh().count:.2e})": lambda: fresh().count,
        f"slice ({len(fresh().slice(corner, 0, 1)):,})": lambda: fresh().slice(corner, 0, 1),
        "best ten": lambda: fresh().ranked(10),
    }
    times = {name: 1000 * best_seconds(work, repeats=5) for name, work in works.items()}
    return [
        Row(f"8 repeats of {what} over 5 minutes: {name}", f"{ms:.1f} ms", "under 50 ms", ms < 50)
        for name, ms in times.items()
    ]


def run() -> list[Row]:
    rows = [row for what, case in CASES.items() for row in _five_minute_rows(what, *case)]
    counts: list[int] = []
    ours = best_seconds(lambda: counts.append(_all_three()), repeats=5)
    peer = best_seconds(lambda: counts.append(_peer_count()), repeats=1)
    what = f"5 repeats over a minute ({counts[-1]:,} solutions): count, slice and best ten together"
    measured = (
        f"{peer / ours:.0f} times as fast ({1000 * ours:.1f} ms; python-constraint2 lists in {peer:.1f} s)"
    )
    return [*rows, Row(what, measured, "100 times, same count", peer / ours >= 100 and len(set(counts)) == 1)]
