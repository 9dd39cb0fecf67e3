"""Tempo as a piecewise linear function of clock time (Vane and Cowan, section 5).

The area under the curve is music time, so every conversion has a closed form.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..errors import CuesmithError


class TempoPoint(NamedTuple):
    seconds: float
    bpm: float


class TempoCurve:
    """Beat 0 falls on second 0. The tempo is level before the first point and after the last.

    Two points at one time make a jump.
    """

    def __init__(self, points: Iterable[Sequence[float]]) -> None:
        unsorted = (TempoPoint(float(seconds), float(bpm)) for seconds, bpm in points)
        self.points = tuple(sorted(unsorted, key=lambda point: point.seconds))
        if not self.points:
            raise CuesmithError("A tempo curve needs at least one point.")
        for seconds, bpm in self.points:
            if not (0 < bpm < math.inf and math.isfinite(seconds)):
                raise CuesmithError(f"The tempo at {seconds:g} s must be above 0 bpm, not {bpm:g}.")
        self._seconds = [point.seconds for point in self.points]
        self._beats = [0.0]
        for left, right in pairwise(self.points):
            self._beats.append(
                self._beats[-1] + (right.seconds - left.seconds) * (left.bpm + right.bpm) / 120
            )
        beats_at_zero = self.seconds_to_beats(0.0)
        self._beats = [beats - beats_at_zero for beats in self._beats]

    @classmethod
    def constant(cls, bpm: float) -> "TempoCurve":
        return cls([(0.0, bpm)])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TempoCurve) and self.points == other.points

    def __hash__(self) -> int:
        return hash(self.points)

    def __repr__(self) -> str:
        return f"TempoCurve({[tuple(point) for point in self.points]})"

    def _segment(self, corners: list[float], position: float) -> tuple[int, float]:
        """The point that `position` is measured from, and the slope after it in bpm a second."""
        index = bisect_right(corners, position) - 1
        if index < 0 or index == len(corners) - 1:
            return max(index, 0), 0.0
        left, right = self.points[index : index + 2]
        return index, (right.bpm - left.bpm) / (right.seconds - left.seconds)

    def bpm_at(self, seconds: float) -> float:
        """The tempo at a time; on a jump, the tempo after it."""
        index, slope = self._segment(self._seconds, seconds)
        return self.points[index].bpm + slope * (seconds - self._seconds[index])

    def seconds_to_beats(self, seconds: float) -> float:
        index, slope = self._segment(self._seconds, seconds)
        elapsed = seconds - self._seconds[index]
        return self._beats[index] + elapsed * (self.points[index].bpm + slope * elapsed / 2) / 60

    def beats_between(self, start_seconds: float, end_seconds: float) -> float:
        return self.seconds_to_beats(end_seconds) - self.seconds_to_beats(start_seconds)

    def beats_to_seconds(self, beats: float) -> float:
        index, slope = self._segment(self._beats, beats)
        area = (beats - self._beats[index]) * 60
        bpm = self.points[index].bpm
        # This form of the quadratic's root loses no digits as the slope nears zero.
        return self._seconds[index] + 2 * area / (bpm + math.sqrt(max(bpm * bpm + 2 * slope * area, 0.0)))

    def with_point_bpm(self, index: int, bpm: float) -> "TempoCurve":
        """This curve with one point at another tempo."""
        points = list(self.points)
        points[index] = TempoPoint(points[index].seconds, bpm)
        return TempoCurve(points)

    def point_bpm_to_fit(self, index: int, beats: float, seconds: float) -> float | None:
        """The tempo of one point that puts `beats` on `seconds`, or None when no positive tempo does."""
        bpm = self.points[index].bpm
        beats_now = self.seconds_to_beats(seconds)
        # The area is linear in each point's height, so one more sample gives the whole line.
        beats_per_bpm = (self.with_point_bpm(index, 2 * bpm).seconds_to_beats(seconds) - beats_now) / bpm
        if beats_per_bpm < 1e-12:
            return None
        needed_bpm = bpm + (beats - beats_now) / beats_per_bpm
        return needed_bpm if needed_bpm > 0 else None

    def scaled_to_fit(self, beats: float, seconds: float) -> "TempoCurve":
        """This curve, faster or slower throughout, so that `beats` falls on `seconds`."""
        if beats <= 0 or seconds <= 0:
            raise CuesmithError("Only music and picture that both have a length can be fitted together.")
        factor = beats / self.seconds_to_beats(seconds)
        return TempoCurve((point.seconds, point.bpm * factor) for point in self.points)
