"""Lays a plan's sections over the picture: the time that each has, and the hits inside it."""

from bisect import bisect_left, bisect_right
from itertools import pairwise
from typing import NamedTuple

from ..expression.names import NameIndex, quote_name
from ..expression.plan import Plan
from ..suggest import did_you_mean
from .leeway import Leeway
from .request import EXACT_SECONDS, GRID_KINDS, FitError, FitRequest
from .strain import Stop


class Moment(NamedTuple):
    """Exact hits that fall together, and all that they ask for."""

    seconds: float
    hits: tuple[int, ...]
    kinds: frozenset[str]


class Span(NamedTuple):
    section: int
    start: Stop
    end: Stop
    """Their beats are not known yet."""
    moments: tuple[Moment, ...] = ()
    soft_hits: tuple[int, ...] = ()


def placed_hits(plan: Plan, request: FitRequest) -> list[int]:
    """The index in the request of each hit that the expression names."""
    names = [hit.name for hit in request.hits]
    index, placed = NameIndex(names), []
    for written in plan.hit_names:
        name = index.match(written)
        if name is None:
            hint = did_you_mean(written, names) or " Add it, or take it out of the expression."
            raise FitError(f"The cue has no hit named '{written}'.{hint}", [written])
        if names.count(name) > 1:
            raise FitError(f"Several hits are named '{name}'. Rename all but one.", [name])
        if names.index(name) in placed:
            raise FitError(f"The expression places the hit '{name}' twice. Remove one.", [name])
        placed.append(names.index(name))
    return placed


def _check_times(request: FitRequest, placed: list[int]) -> None:
    heeded = (
        hit for index, hit in enumerate(request.hits) if hit.kind in (*GRID_KINDS, "motif") or index in placed
    )
    outside = [hit for hit in heeded if not -EXACT_SECONDS <= hit.seconds <= request.seconds + EXACT_SECONDS]
    if outside:
        places = [
            f"'{hit.name}' is {-hit.seconds:.3f} s before the cue's start"
            if hit.seconds < 0
            else f"'{hit.name}' is {hit.seconds - request.seconds:.3f} s after the cue's end"
            for hit in outside[:5]
        ]
        more = f", and {len(outside) - 5} more are outside it" if len(outside) > 5 else ""
        mend = f"Move or remove {'it' if len(outside) == 1 else 'them'}, or lengthen the cue."
        raise FitError(f"The hit {', '.join(places)}{more}. {mend}", [hit.name for hit in outside])
    for first, second in pairwise(request.hits[index] for index in placed):
        if second.seconds < first.seconds - EXACT_SECONDS:
            raise FitError(
                f"The expression has @{quote_name(first.name)} before @{quote_name(second.name)}, but in the "
                f"picture '{second.name}' comes {first.seconds - second.seconds:.3f} s earlier. "
                "Swap them in the expression, or move one.",
                [first.name, second.name],
            )


def section_edges(plan: Plan, request: FitRequest) -> list[Stop]:
    """The cue's start, each placed hit, and the cue's end."""
    placed = placed_hits(plan, request)
    _check_times(request, placed)
    edges, end_seconds = [Stop(0.0, 0.0)], float(request.seconds)
    for index in placed:
        seconds = float(request.hits[index].seconds)
        if seconds - edges[-1].seconds <= EXACT_SECONDS:
            seconds = edges[-1].seconds
        elif end_seconds - seconds <= EXACT_SECONDS:
            seconds = end_seconds
        edges.append(Stop(seconds, 0.0, (index,), request.hits[index].hard))
    return [*edges, Stop(end_seconds, 0.0)]


def spans_between(edges: list[Stop], request: FitRequest) -> list[Span]:
    """An exact hit on a section's edge needs no place of its own: a motif and a bar start there."""
    hits, edges = request.hits, list(edges)
    placed = {index for edge in edges for index in edge.hits}
    free = [index for index, hit in enumerate(hits) if hit.kind in GRID_KINDS and index not in placed]
    free.sort(key=lambda index: hits[index].seconds)
    times = [float(hits[index].seconds) for index in free]
    inner_from, inner_to = [], []
    for position, edge in enumerate(edges):
        inner_to.append(bisect_left(times, edge.seconds - EXACT_SECONDS))
        inner_from.append(bisect_right(times, edge.seconds + EXACT_SECONDS))
        if any(hits[index].hard for index in free[inner_to[-1] : inner_from[-1]]):
            edges[position] = edge._replace(is_hard=True)
    spans = []
    for section, (start, end) in enumerate(pairwise(edges)):
        inner = free[inner_from[section] : inner_to[section + 1]]
        moments = _moments(request, [index for index in inner if hits[index].hard])
        spans.append(Span(section, start, end, moments, tuple(at for at in inner if not hits[at].hard)))
    return spans


def _moments(request: FitRequest, indices: list[int]) -> tuple[Moment, ...]:
    moments: list[Moment] = []
    for index in indices:
        hit = request.hits[index]
        if not moments or hit.seconds - moments[-1].seconds > EXACT_SECONDS:
            moments.append(Moment(float(hit.seconds), (), frozenset()))
        seconds, together, kinds = moments[-1]
        moments[-1] = Moment(seconds, (*together, index), kinds | {hit.kind})
    return tuple(moments)


def beats_window(span: Span, request: FitRequest, leeway: Leeway) -> tuple[float, float]:
    """The least and the most beats that a section may have: within the tolerances and the tempo range."""
    start, end = span.start.seconds, span.end.seconds
    low, high = leeway.beats_range(start, end)
    is_bent = request.mode != "leave"
    if request.shorter_seconds is not None:
        tolerated = max(0.0, leeway.wanted.beats_between(start, end - request.shorter_seconds))
        low = max(low, tolerated) if is_bent else tolerated
    if request.longer_seconds is not None:
        tolerated = leeway.wanted.beats_between(start, end + request.longer_seconds)
        high = min(high, tolerated) if is_bent else tolerated
    return low, high
