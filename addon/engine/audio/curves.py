"""Levels and positions that change over time."""

from collections.abc import Sequence

import numpy as np

_GLIDE_SECONDS = 0.005


class Curve:
    """Straight lines through (seconds, value) points, level before the first and after the last."""

    def __init__(self, points: float | Sequence[Sequence[float]] | np.ndarray) -> None:
        """A plain number stands for a level line."""
        table = np.array([(0, points)] if isinstance(points, int | float) else points, dtype=float)
        self.seconds, self.values = table.T.copy()
        self._level = self.values[:1].astype(np.float32) if np.ptp(self.values) == 0 else None

    @classmethod
    def from_steps(cls, steps: Sequence[tuple[float, float]], initial: float) -> "Curve":
        """Each step is reached by a short glide that ends on its time, so it makes no click."""
        points = [(-1.0, initial)]
        for seconds, value in steps:
            points += [(max(seconds - _GLIDE_SECONDS, points[-1][0]), points[-1][1]), (seconds, value)]
        return cls(points)

    def at(self, seconds: float | np.ndarray) -> np.ndarray:
        return np.interp(seconds, self.seconds, self.values)

    def over(self, first_frame: int, frames: int, sample_rate: int) -> np.ndarray:
        """The value at each frame, or only one value where it does not change."""
        if self._level is not None:
            return self._level
        span = np.array([first_frame, first_frame + frames]) / sample_rate
        low, high = np.searchsorted(self.seconds, span)
        nearby = self.values[max(low - 1, 0) : high + 1]
        if nearby.min() == nearby.max():
            return nearby[:1].astype(np.float32)
        return self.at(np.arange(first_frame, first_frame + frames) / sample_rate).astype(np.float32)
