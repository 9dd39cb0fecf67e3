"""Hits that are not exact. Each is met within its tolerance if the bending that takes is worth its weight."""

from bisect import bisect
from collections.abc import Callable, Iterable

from .leeway import Leeway
from .request import EXACT_SECONDS, FitRequest, Hit
from .strain import ROUGHNESS_SECONDS, Stop, bend_cost, step_cost

WORTH = 0.3
"""Of a hit of weight 1: a little more than moving half a bar costs, with 8 s on each side."""
_EDGE_WORTH = 0.1
"""The share of its worth that a hit loses at the edge of its tolerance."""


def _added_cost(before: Stop, stop: Stop, after: Stop, leeway: Leeway) -> float | None:
    """The cost of one more stop between two others, or None if the tempo range forbids it."""
    legs = [
        (right.beats - left.beats, left.seconds, right.seconds)
        for left, right in ((before, stop), (stop, after))
    ]
    if not all(
        end - start > EXACT_SECONDS and leeway.allows(beats, start, end) for beats, start, end in legs
    ):
        return None
    first, second = (leeway.change(*leg) for leg in legs)
    whole = leeway.change(after.beats - before.beats, before.seconds, after.seconds)
    return (
        bend_cost(first, stop.seconds - before.seconds)
        + bend_cost(second, after.seconds - stop.seconds)
        + step_cost(first, second)
        - bend_cost(whole, after.seconds - before.seconds)
    )


def _best_stop(
    hit: Hit, beats: float, before: Stop, after: Stop, leeway: Leeway
) -> tuple[float, Stop] | None:
    """The cheapest way to put `beats` within the hit's tolerance."""
    for stop in (before, after):
        if beats == stop.beats and abs(stop.seconds - hit.seconds) <= hit.tolerance_seconds + EXACT_SECONDS:
            return 0.0, stop
    if not before.beats < beats < after.beats:
        return None
    wanted, share = leeway.wanted, (beats - before.beats) / (after.beats - before.beats)
    unforced = wanted.beats_to_seconds(
        wanted.seconds_to_beats(before.seconds) + share * wanted.beats_between(before.seconds, after.seconds)
    )
    # Two springs pull on the place: the tempo towards where it would fall, and the hit towards itself.
    softness = 1 / max(unforced - before.seconds, EXACT_SECONDS) + 1 / max(
        after.seconds - unforced, EXACT_SECONDS
    )
    tempo_pull = softness + ROUGHNESS_SECONDS * softness**2
    hit_pull = _EDGE_WORTH * WORTH * hit.weight / max(hit.tolerance_seconds, 1e-6) ** 2
    balanced = (unforced - hit.seconds) * tempo_pull / (tempo_pull + hit_pull)
    reach = max(0.0, hit.tolerance_seconds - 1e-6)
    ways = []
    for error in (balanced, unforced - hit.seconds):
        error = min(max(error, -reach), reach)
        stop = Stop(hit.seconds + error, beats, is_hard=False)
        if (cost := _added_cost(before, stop, after, leeway)) is not None:
            ways.append((cost + hit_pull * error**2, stop))
    return min(ways, default=None)


def add_soft_stops(
    stops: list[Stop],
    indices: Iterable[int],
    places_near: Callable[[int, float], list[float]],
    request: FitRequest,
    leeway: Leeway,
) -> float:
    """Add the worthwhile hits to `stops`, heaviest first. Returns their cost and the rest's worth.

    `places_near` gives the places that would answer a hit, near some beats.
    """
    total = 0.0
    for index in sorted(indices, key=lambda index: -request.hits[index].weight):
        hit = request.hits[index]
        position = min(max(bisect(stops, (hit.seconds,)), 1), len(stops) - 1)
        before, after = stops[position - 1 : position + 1]
        pace = 1 + leeway.change(after.beats - before.beats, before.seconds, after.seconds)
        beats = before.beats + pace * leeway.wanted.beats_between(before.seconds, hit.seconds)
        ways = (_best_stop(hit, place, before, after, leeway) for place in places_near(index, beats))
        cost, stop = min(filter(None, ways), default=(WORTH * hit.weight, before))
        if cost < WORTH * hit.weight and stop not in (before, after):
            stops.insert(position, stop._replace(hits=(index,)))
        total += min(cost, WORTH * hit.weight)
    return total
