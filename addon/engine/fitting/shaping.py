"""Chooses the counts of all sections and a freely shaped tempo curve together."""

from collections.abc import Sequence

from ..timing.tempo import TempoCurve
from .conflicts import joined, ramp_conflict, section_conflicts
from .curve import gentlest_frame, shape_curve
from .knots import Frame
from .options import Option, SectionFitter
from .preference import kept_option, shortlist
from .request import FitError
from .soft_hits import add_soft_stops
from .strain import Stop, step_cost

_MOST_RETRIES = 24


def smoothest_path(choices: Sequence[Sequence[Option]], allow_jumps: bool) -> list[Option]:
    """One option for each section, for the least bending and the smallest steps between sections."""
    paths = [(option.cost, [option]) for option in choices[0]]
    for options in choices[1:]:
        extended = []
        for option in options:
            costs = [
                cost + (0 if allow_jumps else step_cost(path[-1].changes[-1], option.changes[0]))
                for cost, path in paths
            ]
            best = min(range(len(costs)), key=lambda index: round(costs[index], 9))
            extended.append((costs[best] + option.cost, [*paths[best][1], option]))
        paths = extended
    return min(paths, key=lambda path: round(path[0], 9))[1]


def _cue_stops(fitters: Sequence[SectionFitter], options: Sequence[Option]) -> list[Stop]:
    """The stops of all sections, in beats from the cue's start."""
    stops, ticks, soft_edges = [options[0].stops[0]], 0, {}
    for fitter, option in zip(fitters, options, strict=True):
        start_beats = ticks / fitter.plan.ticks_per_beat
        ticks += fitter.section.chain.ticks(option.counts)
        stops += (stop._replace(beats=start_beats + stop.beats) for stop in option.stops[1:-1])
        end = option.stops[-1]._replace(beats=ticks / fitter.plan.ticks_per_beat)
        if not end.is_hard:
            soft_edges[end.hits[0]] = end.beats
        elif end.seconds > stops[-1].seconds:
            stops.append(end)
    add_soft_stops(
        stops, soft_edges, lambda index, _: [soft_edges[index]], fitters[0].request, fitters[0].leeway
    )
    return stops


def _frame(
    fitters: Sequence[SectionFitter], options: Sequence[Option]
) -> tuple[list[Stop], Frame, list[range]]:
    """Soft hits that stand in the way of a curve are let go, the lightest first."""
    request, stops = fitters[0].request, _cue_stops(fitters, options)
    while True:
        frame, runs = gentlest_frame(request, stops)
        softs = ([stop for stop in stops[run.start : run.stop + 1] if not stop.is_hard] for run in runs)
        dropped = {min(each, key=lambda stop: request.hits[stop.hits[0]].weight) for each in softs if each}
        if not dropped:
            return stops, frame, runs
        stops = [stop for stop in stops if stop not in dropped]


def fit_shaped(fitters: Sequence[SectionFitter]) -> tuple[list[Option], TempoCurve]:
    request = fitters[0].request
    kept = [kept_option(fitter) for fitter in fitters]
    refused: list[list[Option]] = [[] for _ in fitters]

    def choices(section: int) -> list[Option]:
        old = kept[section]
        if old and not old.excess_beats and old not in refused[section]:
            return [old]
        fitting = (option for option in fitters[section].options if not option.excess_beats)
        return shortlist(fitters[section], [option for option in fitting if option not in refused[section]])

    current = [choices(section) for section in range(len(fitters))]
    if not all(current):
        stuck = (fitter for fitter, options in zip(fitters, current, strict=True) if not options)
        raise joined([error for fitter in stuck for error in section_conflicts(fitter)])
    first_error: FitError | None = None
    for _ in range(_MOST_RETRIES):
        options = smoothest_path(current, request.allow_jumps)
        stops, frame, runs = _frame(fitters, options)
        if not runs:
            return options, shape_curve(request, stops, frame)
        first_error = first_error or joined(
            [ramp_conflict(stops[run.start : run.stop + 1], request) for run in runs]
        )
        for run in runs:
            start, end = stops[run.start].seconds, stops[run.stop].seconds
            involved = [
                at
                for at, each in enumerate(fitters)
                if each.span.start.seconds < end and start < each.span.end.seconds
            ]
            for section in sorted(involved, key=lambda at: -abs(options[at].peak_change)):
                refused[section].append(options[section])
                if others := choices(section):
                    current[section] = others
                    break
                refused[section].pop()
            else:
                raise first_error
    raise first_error or FitError("No fit was found.")
