"""The tempo curve that passes through every stop, as near to the wanted one and as smooth as it can be."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from ..timing.tempo import TempoCurve, TempoPoint
from .knots import CLOSE, STEEP, Frame, build_frame
from .lengths import SLACK_BEATS
from .request import FitRequest
from .strain import Stop

_EASING_SECONDS = 2.0
"""About how long the tempo takes to go from one level to the next, where nothing hurries it."""


def _first_blocked(
    frame: Frame, beats: Sequence[float], order: Iterable[int], *, backwards: bool
) -> int | None:
    """Carries the range of possible tempos from stop to stop, and gives the leg in which it becomes empty."""
    carried_knot, carried = -1, (0.0, 0.0)
    for index in order:
        leg, minutes = frame.legs[index], frame.minutes(frame.legs[index])
        if backwards:
            leg, minutes = leg[::-1], minutes[::-1]
        ranges = [carried if at == carried_knot else frame.knots[at][2:] for at in leg]
        fewest, most = (
            sum(each[side] * share for each, share in zip(ranges[:-1], minutes, strict=False))
            for side in (0, 1)
        )
        low = max(ranges[-1][0], (beats[index] - 2 * SLACK_BEATS - most) / minutes[-1])
        high = min(ranges[-1][1], (beats[index] + 2 * SLACK_BEATS - fewest) / minutes[-1])
        if low > high:
            return index
        carried_knot, carried = leg[-1], (low, high)
    return None


def _blocked_runs(frame: Frame, beats: Sequence[float]) -> list[range]:
    """Shortest runs of legs that no curve gets through."""
    runs, first = [], 0
    while (last := _first_blocked(frame, beats, range(first, len(beats)), backwards=False)) is not None:
        start = _first_blocked(frame, beats, range(last, first - 1, -1), backwards=True)
        runs.append(range(first if start is None else start, last + 1))
        first = last + 1
    return runs


def gentlest_frame(request: FitRequest, stops: Sequence[Stop]) -> tuple[Frame, list[range]]:
    """A frame that is only loosened where it must be, and the runs of legs that even so cannot be met."""
    beats = [end.beats - start.beats for start, end in pairwise(stops)]
    eases = [CLOSE] * len(beats)
    while True:
        frame = build_frame(request, stops, eases)
        runs = _blocked_runs(frame, beats)
        # A leg's neighbours share its end knots, so they have a say in its range.
        around = (range(max(run.start - 1, 0), min(run.stop + 1, len(beats))) for run in runs)
        loosened = set()
        for run, wider in zip(runs, around, strict=True):
            loosened.update(
                [at for at in run if eases[at] < STEEP] or [at for at in wider if eases[at] == CLOSE]
            )
        if not loosened:
            return frame, runs
        for index in loosened:
            eases[index] += 1


def shape_curve(request: FitRequest, stops: Sequence[Stop], frame: Frame) -> TempoCurve:
    """Minimises the square of the change of tempo plus the square of its slope, summed over time."""
    seconds, wanted, low, high = np.array(frame.knots).T
    rows = np.repeat(np.arange(len(frame.legs)), [len(leg) for leg in frame.legs])
    columns = np.concatenate(frame.legs)
    shares = np.concatenate([frame.minutes(leg) for leg in frame.legs]) * wanted[columns]
    missing_beats = np.diff([stop.beats for stop in stops]) - np.bincount(rows, shares)
    low, high = low / wanted - 1, high / wanted - 1
    changes = missing_beats / np.bincount(rows, shares)
    if np.ptp(changes) < 1e-12 and low.max() <= changes[0] <= high.min():
        bpm = wanted * (1 + changes[0])  # Plain scaling, the commonest case, spares importing SciPy.
    else:
        from scipy import sparse

        from .quadratic import minimise

        springs = _EASING_SECONDS**2 / np.maximum(np.diff(seconds), 1e-3)
        if request.allow_jumps:
            springs[[leg[-1] for leg in frame.legs[:-1]]] = 0
        # Weighing by beats, not seconds, makes an even scaling the cheapest way to lengthen a leg.
        masses = np.bincount(columns, shares) * 60 / wanted.mean() + 1e-9
        diagonal = masses + np.append(springs, 0) + np.append(0, springs)
        hessian = sparse.diags([-springs, diagonal, -springs], [-1, 0, 1], format="csr")
        equations = sparse.csr_matrix((shares, (rows, columns)))
        bpm = wanted * (1 + minimise(hessian, equations, missing_beats, low, high))
    bpm = np.clip(bpm.round(10), *np.array(frame.knots).T[2:])
    pinned = [request.tempo.points[index] for index in request.pinned_points]
    outside = [point for point in pinned if not 0 <= point.seconds <= request.seconds]
    return TempoCurve(_corners([*map(TempoPoint, seconds.tolist(), bpm.tolist())], request, outside))


def _corners(points: list[TempoPoint], request: FitRequest, outside: list[TempoPoint]) -> list[TempoPoint]:
    """`points` without those on a straight line, unless they are the user's own."""
    own_times = {point.seconds for point in request.tempo.points}
    kept = points[:1]
    for point, following in pairwise(points[1:]):
        before = kept[-1]
        share = (point.seconds - before.seconds) / ((following.seconds - before.seconds) or 1)
        is_corner = abs(before.bpm + share * (following.bpm - before.bpm) - point.bpm) > 1e-7
        if point != before and (is_corner or point.seconds in own_times):
            kept.append(point)
    if outside or abs(points[-1].bpm - kept[-1].bpm) > 1e-7 or points[-1].seconds in own_times:
        kept.append(points[-1])
    return kept + outside
