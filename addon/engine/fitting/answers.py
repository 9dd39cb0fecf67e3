"""How near the finished music comes to each hit."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cache
from itertools import accumulate

from ..expression.plan import Plan
from ..timing.tempo import TempoCurve
from .grid import Grid
from .request import GRID_KINDS, FitRequest, HitFit
from .spans import placed_hits


def answer_hits(
    plan: Plan, request: FitRequest, counts: Sequence[int], tempo: TempoCurve
) -> tuple[HitFit, ...]:
    """Measured on the result, whatever the search meant to do."""
    lengths = (plan.length_beats(counts, section.index) for section in plan.sections[:-1])
    starts = [0.0, *map(float, accumulate(lengths))]
    placed = dict(zip(placed_hits(plan, request), starts[1:], strict=True))
    grid_of = cache(lambda section: Grid(plan, counts, section))
    answers = []
    for index, hit in enumerate(request.hits):
        seconds = float(hit.seconds)
        beats = tempo.seconds_to_beats(seconds)
        if index in placed:
            beats = placed[index]
        elif hit.kind in GRID_KINDS:
            section = max(0, bisect_right(starts, beats) - 1)
            places = (
                starts[section] + place
                for place in grid_of(section).around(hit.kind, beats - starts[section])
            )
            beats = min((abs(tempo.beats_to_seconds(place) - seconds), place) for place in places)[1]
        answers.append(
            HitFit(hit.name, seconds, beats, round(tempo.beats_to_seconds(beats) - seconds, 9) + 0.0)
        )
    return tuple(answers)
