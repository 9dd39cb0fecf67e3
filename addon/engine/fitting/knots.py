"""The corners of a fitted tempo curve, and the tempos that each may take."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from .request import FitRequest
from .strain import PEAK_CHANGE, Stop

# The ease of a leg, which is the stretch from one stop to the next. Each is tried when the one before fails.
CLOSE, FULL_RANGE, STEEP = range(3)

_RAMP_SECONDS = 1.0
_STEEP_RAMP_SECONDS = 0.25
_OVERSHOOT = 1.19


class Knot(NamedTuple):
    seconds: float
    wanted_bpm: float
    low_bpm: float
    high_bpm: float


class Frame(NamedTuple):
    knots: list[Knot]
    legs: list[range]
    """The knots of each leg. Two legs share one unless the tempo jumps between them."""

    def minutes(self, leg: range) -> list[float]:
        """The beats that one bpm at each of a leg's knots adds to the leg."""
        times = [self.knots[index].seconds for index in leg]
        return [
            (right - left) / 120
            for left, right in zip([times[0], *times[:-1]], [*times[1:], times[-1]], strict=True)
        ]


def _ramp_times(start: float, end: float, ease: int) -> set[float]:
    """Corners that crowd towards both ends of a stretch, where the tempo has to turn."""
    seconds = end - start
    ramp = min(_RAMP_SECONDS, seconds / 4)
    offsets = [ramp * steps for steps in (1, 3, 7) if ramp * (steps + 0.5) < seconds / 2]
    if ease == STEEP:
        offsets.append(min(_STEEP_RAMP_SECONDS, seconds / 8))
    return {time for offset in offsets for time in (start + offset, end - offset)}


def build_frame(request: FitRequest, stops: Sequence[Stop], eases: Sequence[int]) -> Frame:
    tempo, (slowest, fastest) = request.tempo, request.bpm_range
    own: dict[float, list[tuple[float, bool]]] = defaultdict(list)
    pinned = set(request.pinned_points)
    for index, point in enumerate(tempo.points):
        own[point.seconds].append((point.bpm, index in pinned))
    own_times = list(own)
    frame = Frame([], [])
    for (start, end), ease in zip(pairwise(stops), eases, strict=True):
        change = abs((end.beats - start.beats) / tempo.beats_between(start.seconds, end.seconds) - 1)
        reach = max(PEAK_CHANGE - 1e-6, _OVERSHOOT * change) if ease == CLOSE else float("inf")
        inner = [time for time in own_times if start.seconds < time < end.seconds]
        held = [start.seconds, *(time for time in inner if any(pin for _, pin in own[time])), end.seconds]
        times = set(held).union(inner, *(_ramp_times(*pair, ease) for pair in pairwise(held)))
        knots = []
        for time in sorted(times):
            sides = own.get(time) or [(tempo.bpm_at(time), False)]
            sides = sides[-1:] if time == start.seconds else sides[:1] if time == end.seconds else sides
            for bpm, is_pinned in sides:
                low, high = (min(max(bpm * (1 + sign * reach), slowest), fastest) for sign in (-1, 1))
                knots.append(Knot(time, bpm, bpm, bpm) if is_pinned else Knot(time, bpm, low, high))
        if frame.knots and not request.allow_jumps and len(own.get(start.seconds, ())) < 2:
            shared, first = frame.knots.pop(), knots[0]
            knots[0] = first._replace(
                low_bpm=min(shared.low_bpm, first.low_bpm), high_bpm=max(shared.high_bpm, first.high_bpm)
            )
        frame.legs.append(range(len(frame.knots), len(frame.knots) + len(knots)))
        frame.knots.extend(knots)
    return frame
