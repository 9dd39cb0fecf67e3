"""Sets up the fitting of each section of a cue."""

from ..expression.plan import Plan
from .leeway import Leeway
from .options import SectionFitter
from .request import FitRequest
from .spans import section_edges, spans_between
from .strain import Stop


def section_fitters(plan: Plan, request: FitRequest) -> list[SectionFitter]:
    """A placed hit that is not exact gives way when the music on one side of it could not fit otherwise."""
    leeway, bounds = Leeway(request), plan.bounds(request.pinned)

    def build(edges: list[Stop]) -> list[SectionFitter]:
        return [SectionFitter(plan, span, bounds, request, leeway) for span in spans_between(edges, request)]

    fitters = build(section_edges(plan, request))
    edges = [fitters[0].span.start, *(fitter.span.end for fitter in fitters)]
    if request.mode != "shape" or all(edge.is_hard for edge in edges):
        return fitters

    def fitter_at(section: int, start: Stop, end: Stop) -> SectionFitter:
        return SectionFitter(
            plan, fitters[section].span._replace(start=start, end=end), bounds, request, leeway
        )

    def fits(section: int, start: Stop, end: Stop) -> bool:
        fitter = fitter_at(section, start, end)
        return start.seconds <= end.seconds and bool(fitter.lengths.possible(*fitter.window))

    # Forwards, a section pushes the hit at its end; backwards, the one at its start.
    last = len(fitters) - 1
    for section, side in [*((at, 1) for at in range(last)), *((at, 0) for at in range(last, 0, -1))]:
        moving = section + side
        if edges[moving].is_hard or fits(section, *edges[section : section + 2]):
            continue
        shifts = _shifts(fitter_at(section, *edges[section : section + 2]), side)
        moved = [
            edges[moving]._replace(seconds=seconds) for seconds in shifts if 0 <= seconds <= request.seconds
        ]
        own = [
            each
            for each in moved
            if fits(section, *((edges[section], each) if side else (each, edges[section + 1])))
        ]
        both = [
            each
            for each in own
            if fits(moving - 1, edges[moving - 1], each) and fits(moving, each, edges[moving + 1])
        ]
        edges[moving] = (both or own or [edges[moving]])[0]
    return build(edges)


def _shifts(fitter: SectionFitter, side: int) -> list[float]:
    """Times for a section's start (side 0) or end that suit its nearest lengths, the nearest first."""
    span, curve = fitter.span, fitter.leeway.wanted
    moving, held = (span.end, span.start) if side else (span.start, span.end)
    times = [
        curve.beats_to_seconds(curve.seconds_to_beats(held.seconds) + float(beats if side else -beats))
        for beats in fitter.lengths.nearest(*fitter.window)
        if beats is not None
    ]
    if fitter.section.chain.least_ticks(fitter.bounds) == 0:
        times.append(held.seconds)
    return sorted(times, key=lambda seconds: abs(seconds - moving.seconds))
