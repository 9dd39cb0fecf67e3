"""A map from one timeline's frames to another's, made of straight pieces."""

from bisect import bisect_right
from typing import NamedTuple


class TimeMap(NamedTuple):
    """Passes through each (outer, inner) pair, and runs straight on past the first and the last."""

    outer: tuple[float, ...]
    """Rising; at least two."""
    inner: tuple[float, ...]

    def inner_at(self, frame: float) -> float:
        outer, inner = self
        after = bisect_right(outer, frame, 1, len(outer) - 1)
        slope = (inner[after] - inner[after - 1]) / (outer[after] - outer[after - 1])
        return inner[after - 1] + (frame - outer[after - 1]) * slope

    def outer_at(self, frame: float) -> float:
        """The earliest outer frame that maps to `frame`: an infinity if the map stalls before reaching it."""
        outer, inner = self
        after = 1 if len(outer) == 2 else self._piece_that_reaches(frame)
        rise = inner[after] - inner[after - 1]
        if rise == 0:
            return outer[after - 1] if frame == inner[after] else float("inf")
        return outer[after - 1] + (frame - inner[after - 1]) * (outer[after] - outer[after - 1]) / rise

    def _piece_that_reaches(self, frame: float) -> int:
        inner = self.inner
        for after in range(1, len(inner)):
            if inner[after - 1] <= frame <= inner[after] or inner[after] <= frame <= inner[after - 1]:
                return after
        return 1 if abs(frame - inner[0]) < abs(frame - inner[-1]) else len(inner) - 1
