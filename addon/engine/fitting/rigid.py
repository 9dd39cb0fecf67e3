"""The modes in which the tempo curve keeps its form: scaled, moved at one point, or left alone."""

import math
from collections.abc import Iterator, Sequence

from ..expression.nodes import Counts
from ..timing.tempo import TempoCurve
from .answers import answer_hits
from .conflicts import length_conflict
from .leeway import factor_range, scaled_curve
from .lengths import SLACK_BEATS
from .options import Option, SectionFitter
from .preference import kept_option, shortlist
from .request import EXACT_SECONDS, FitError, HitFit

_MOST_CURVES = 200
_DOING = {"scale": "Scaling the curve", "point": "Moving one tempo point", "leave": "The tempo as it is"}


def merge_counts(fitters: Sequence[SectionFitter], options: Sequence[Option]) -> Counts:
    pairs = zip(fitters, options, strict=True)
    return tuple(option.counts[index] for fitter, option in pairs for index in fitter.section.unknowns)


def _curve_for(fitter: SectionFitter, beats: float) -> TempoCurve | None:
    """The curve that ends `beats` on the cue's end, if the range allows it."""
    request = fitter.request
    if request.mode == "leave":
        return request.tempo
    fewest, most = fitter.leeway.beats_range(0, request.seconds)
    if not fewest - SLACK_BEATS <= beats <= most + SLACK_BEATS:
        return None
    least_factor, most_factor = factor_range(request)
    # The area under the curve is linear in the factor.
    share = min(max((beats - fewest) / (most - fewest), 0.0), 1.0) if most > fewest else 0.0
    return scaled_curve(request, round(least_factor + share * (most_factor - least_factor), 13))


def _best_option(fitter: SectionFitter) -> Option:
    options = shortlist(fitter, fitter.options)
    if options:
        return min(options, key=lambda option: round(option.cost, 9))
    request = fitter.request
    has_tolerances = request.shorter_seconds is not None or request.longer_seconds is not None
    nearest = [beats for beats in fitter.lengths.nearest(*fitter.window) if beats is not None]
    if request.mode != "leave" or has_tolerances or not nearest:
        raise length_conflict(fitter)
    beats = min(nearest, key=lambda beats: abs(beats - fitter.target_beats))
    return fitter.option(fitter.best_of_length(int(beats * fitter.plan.ticks_per_beat)))


def _in_turn(fitters: Sequence[SectionFitter]) -> list[Option]:
    """Each section makes up for what the ones before it were too short or too long."""
    options, beats = [], 0.0
    for fitter in fitters:
        span = fitter.span
        start = span.start._replace(
            seconds=min(fitter.leeway.wanted.beats_to_seconds(beats), span.end.seconds)
        )
        carried = SectionFitter(
            fitter.plan, span._replace(start=start), fitter.bounds, fitter.request, fitter.leeway
        )
        options.append(fitter.option(_best_option(carried if carried.options else fitter).counts))
        beats += options[-1].stops[-1].beats
    return options


def _for_other_lengths(fitters: Sequence[SectionFitter]) -> Iterator[list[Option]]:
    """For each length that the whole might have, nearest first, the sections that end nearest their hits."""
    first, unit = fitters[0], fitters[0].plan.ticks_per_beat
    possible = [fitter.lengths.possible(*fitter.window) for fitter in fitters]
    if first.request.mode == "leave" or not all(possible):
        return
    grain = math.gcd(*(ticks - lengths[0] for lengths in possible for ticks in lengths)) or 1
    totals = range(sum(map(min, possible)), sum(map(max, possible)) + 1, grain)
    target = sum(fitter.target_beats for fitter in fitters) * unit
    for total in sorted(totals, key=lambda ticks: abs(ticks - target))[:_MOST_CURVES]:
        if (curve := _curve_for(first, total / unit)) is None:
            continue
        ticks_so_far, options = 0, []
        for fitter, lengths in zip(fitters, possible, strict=True):
            wanted = curve.seconds_to_beats(fitter.span.end.seconds) * unit - ticks_so_far
            ticks = min((abs(ticks - wanted), ticks) for ticks in lengths)[1]
            options.append(fitter.option(fitter.best_of_length(ticks)))
            ticks_so_far += ticks
        yield options


def _attempts(fitters: Sequence[SectionFitter]) -> Iterator[list[Option]]:
    request = fitters[0].request
    is_free = request.mode == "leave" and request.shorter_seconds is None and request.longer_seconds is None
    kept = []
    for fitter in fitters:
        option = kept_option(fitter)
        # One that made up for the sections before it may be outside its own tolerances, and was so before.
        if option and (
            is_free or not option.excess_beats or option.peak_change == request.accepted[fitter.section.key]
        ):
            kept.append(option)
    if len(kept) == len(fitters):
        yield kept
    yield _in_turn(fitters)
    yield from _for_other_lengths(fitters)


def fit_rigid(fitters: Sequence[SectionFitter]) -> tuple[list[Option], TempoCurve]:
    plan, request = fitters[0].plan, fitters[0].request
    # With no bending between hits, those inside a section are measured afterwards and not steered for.
    fitters = [
        SectionFitter(plan, each.span._replace(moments=(), soft_hits=()), each.bounds, request, each.leeway)
        for each in fitters
    ]
    fewest_missed: list[HitFit] | None = None
    for options in _attempts(fitters):
        counts = merge_counts(fitters, options)
        if (curve := _curve_for(fitters[0], float(plan.length_beats(counts)))) is None:
            continue
        answers = zip(request.hits, answer_hits(plan, request, counts, curve), strict=True)
        missed = [answer for hit, answer in answers if hit.hard and abs(answer.error_seconds) > EXACT_SECONDS]
        if not missed:
            return options, curve
        fewest_missed = min(fewest_missed or missed, missed, key=len)
    mend = "Let the fit shape the curve"
    if fewest_missed is None:
        raise FitError(f"{_DOING[request.mode]} cannot fit the music within the tempo range. {mend}.")
    errors = ", ".join(f"'{answer.name}' by {answer.error_seconds:+.3f} s" for answer in fewest_missed[:5])
    more = f" and {len(fewest_missed) - 5} more" if len(fewest_missed) > 5 else ""
    raise FitError(
        f"{_DOING[request.mode]} misses {errors}{more}. {mend}, or turn off Exact for these hits.",
        [answer.name for answer in fewest_missed],
    )
