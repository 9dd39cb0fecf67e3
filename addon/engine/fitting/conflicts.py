"""Says why hits cannot be met, and what would mend that."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from ..expression.durations import format_beats
from ..timing.tempo import TempoCurve
from .options import SectionFitter
from .request import FitError, FitRequest
from .strain import Stop

_MOST_TOLD = 3
_RAMP_ROOM = 1.02
"""A suggested range is this much wider than the mean tempo, which leaves room to get there and back."""


def stop_name(stop: Stop, request: FitRequest) -> str:
    if stop.hits:
        return f"'{request.hits[stop.hits[0]].name}'"
    return "the end" if stop.seconds else "the start"


def conflict(message: str, stops: Iterable[Stop], request: FitRequest) -> FitError:
    return FitError(message, list(dict.fromkeys(request.hits[at].name for stop in stops for at in stop.hits)))


def joined(errors: Sequence[FitError]) -> FitError:
    """One error for several conflicts. It names the hits of all of them."""
    told = [str(error) for error in errors[:_MOST_TOLD]]
    if (untold := len(errors) - len(told)) > 0:
        told.append(f"There {'is 1 more conflict' if untold == 1 else f'are {untold} more conflicts'}.")
    return FitError(
        "\n".join(told), list(dict.fromkeys(name for error in errors for name in error.hit_names))
    )


def _either(mends: Sequence[str]) -> str:
    text = mends[0] if len(mends) == 1 else f"{', '.join(mends[:-1])}, or {mends[-1]}"
    return f"{text[0].upper()}{text[1:]}."


def _beats_text(beats: Fraction | float) -> str:
    return "1 beat" if beats == 1 else f"{format_beats(beats)} beats"


def _up(value: float, digits: int = 2) -> str:
    return f"{math.ceil(value * 10**digits - 1e-6) / 10**digits:g}"


def _leg_mends(fitter: SectionFitter, start: Stop, end: Stop, beats: float, *, is_whole: bool) -> list[str]:
    """What would let `beats` fill the time from `start` to `end`, which is a whole section or part of one."""
    request, leeway = fitter.request, fitter.leeway
    seconds = end.seconds - start.seconds

    def overrun(curve: TempoCurve) -> float:
        return curve.beats_to_seconds(curve.seconds_to_beats(start.seconds) + beats) - end.seconds

    room = (_RAMP_ROOM - 1) * seconds if request.hits or request.pinned_points else 0.0
    at_wanted, settings = overrun(leeway.wanted), []
    earliest, latest = overrun(leeway.fastest) + room, overrun(leeway.slowest) - room
    if not leeway.allows(beats, start.seconds, end.seconds) and seconds > 0:
        bpm, margin = 60 * beats / seconds, _RAMP_ROOM if room else 1
        if request.mode != "shape":
            settings.append("widen the tempo range")
        elif bpm > request.bpm_range[1]:
            settings.append(f"allow a tempo up to {_up(bpm * margin, 0)} bpm")
        else:
            settings.append(f"allow a tempo down to {math.floor(10 * bpm / margin) / 10:g} bpm")
    if is_whole and request.longer_seconds is not None:
        earliest = max(earliest, at_wanted - request.longer_seconds)
        if at_wanted > request.longer_seconds:
            settings.append(f"allow {_up(at_wanted)} s longer")
    if is_whole and request.shorter_seconds is not None:
        latest = min(latest, at_wanted + request.shorter_seconds)
        if -at_wanted > request.shorter_seconds:
            settings.append(f"allow {_up(-at_wanted)} s shorter")
    shift = f"{_up(earliest)} s later" if earliest > 0 else f"{_up(-latest)} s earlier"
    return [
        f"move {stop_name(end, request)} {shift}",
        *([" and ".join(settings)] if settings and seconds else []),
    ]


def _is_held(fitter: SectionFitter) -> bool:
    return any(fitter.bounds[index][0] == fitter.bounds[index][1] for index in fitter.section.unknowns)


def length_conflict(fitter: SectionFitter) -> FitError:
    """For a section that has no solution."""
    request, (start, end) = fitter.request, (fitter.span.start, fitter.span.end)
    first, last = stop_name(start, request), stop_name(end, request)
    seconds, (low, high) = end.seconds - start.seconds, fitter.window
    if not fitter.section.items:
        mend = f"Write a motif there, or move {last if start.hits or not end.hits else first}."
        return conflict(
            f"The expression has no music for the {seconds:.2f} s from {first} to {last}. {mend}",
            (start, end),
            request,
        )
    if low > high + 1e-9:
        message = "The wanted tempo is too far outside the tempo range for these tolerances. Widen either."
        return conflict(message, (), request)
    shorter, longer = fitter.lengths.nearest(low, high)
    nearest = [beats for beats in (shorter, longer) if beats is not None]
    room = (
        _beats_text(round(high, 2)) if round(low, 2) == round(high, 2) else f"{low:.2f} to {high:.2f} beats"
    )
    text = f"The {seconds:.2f} s from {first} to {last} can hold {room}, but "
    text += "with its pinned counts " if _is_held(fitter) else ""
    if shorter and longer:
        text += f"the nearest lengths of the music are {format_beats(shorter)} and {_beats_text(longer)}."
    else:
        text += f"the music takes at {'least' if longer else 'most'} {_beats_text(longer or shorter or 0)}."
    mends = [
        "unpin a count"
        if _is_held(fitter)
        else "use shorter motifs"
        if longer
        else "let a motif repeat with *"
    ]
    if nearest:
        best = min(nearest, key=lambda beats: max(low / beats, beats / max(high, 1e-9)))
        mends = [*_leg_mends(fitter, start, end, float(best), is_whole=True), *mends]
    return conflict(f"{text} {_either(mends)}", (start, end), request)


def section_conflicts(fitter: SectionFitter) -> list[FitError]:
    """For a section none of whose options fits: the faults of the one that comes nearest."""
    if not fitter.options:
        return [length_conflict(fitter)]
    request, errors = fitter.request, []
    option = min(fitter.options, key=lambda option: option.rank)
    first, *inner, last = option.stops
    for start, end in pairwise([first, *(stop for stop in inner if stop.is_hard), last]):
        beats, seconds = end.beats - start.beats, end.seconds - start.seconds
        if fitter.leeway.allows(beats, start.seconds, end.seconds):
            continue
        pair = f"{stop_name(start, request)} and {stop_name(end, request)} are {seconds:.2f} s apart"
        loose = start if end is last else end
        mends = [f"turn off Exact for {stop_name(loose, request)}"]
        if beats > 0:
            text = f"{pair}, and the closest match is {_beats_text(beats)} at {60 * beats / seconds:.0f} bpm."
            mends += _leg_mends(fitter, start, end, beats, is_whole=False)
        else:
            text = f"{pair}, too close for the music to mark both."
            mends += ["make it a one-off motif", "move them together or further apart"]
        if _is_held(fitter):
            mends.append("choose other counts")
        errors.append(conflict(f"{text[0].upper()}{text[1:]} {_either(mends)}", (start, end), request))
    return errors


def ramp_conflict(stops: Sequence[Stop], request: FitRequest) -> FitError:
    """For stops between which the mean tempos are in range, but no curve gets from one to the next."""
    needs = [
        f"{60 * (end.beats - start.beats) / (end.seconds - start.seconds):.0f} bpm from "
        f"{stop_name(start, request)} to {stop_name(end, request)}"
        for start, end in pairwise(stops[:5])
    ]
    points = request.tempo.points
    pins = [at for at in request.pinned_points if stops[0].seconds <= points[at].seconds <= stops[-1].seconds]
    mends = ["widen the tempo range", *(f"unpin tempo point {at + 1}" for at in pins[:2])]
    if len(stops) > 2:
        mends += [] if request.allow_jumps else ["allow jumps"]
        mends.append(f"turn off Exact for {stop_name(stops[1], request)}")
    slowest, fastest = request.bpm_range
    lack = f"no curve within {slowest:.4g} to {fastest:.4g} bpm gives that"
    return conflict(f"The music needs {', then '.join(needs)}, and {lack}. {_either(mends)}", stops, request)
