"""Limits on how fast a control rises and falls (Lesbros, section 3)."""

from itertools import pairwise, repeat

import numpy as np


class Slew:
    """Follows its targets no faster than it may, and carries its state from one block to the next."""

    def __init__(
        self, rise_seconds: float, fall_seconds: float, step_seconds: float, *, from_zero: bool = False
    ) -> None:
        """The times are those of a move from 0 to 1. Without `from_zero` it starts on its first target."""
        self._rise = np.float32(step_seconds / max(rise_seconds, step_seconds))
        self._fall = np.float32(step_seconds / max(fall_seconds, step_seconds))
        self._from_zero = from_zero
        self._last: np.ndarray | None = None

    def follow(self, targets: np.ndarray, *, freedom: np.ndarray | None = None) -> np.ndarray:
        """The value at the edges of the steps, and so one more than there are targets.

        `freedom` multiplies the limits, for each step and row: 0 holds the value.
        """
        values = np.empty((len(targets) + 1, targets.shape[1]), np.float32)
        values[0] = self._last if self._last is not None else 0 if self._from_zero else targets[0]
        values[1:] = targets
        bound = np.empty_like(values[0])
        rises, falls = (
            repeat(np.full_like(bound, limit)) if freedom is None else freedom * limit
            for limit in (self._rise, self._fall)
        )
        for (before, after), rise, fall in zip(pairwise(values), rises, falls, strict=False):
            np.minimum(after, np.add(before, rise, bound), out=after)
            np.maximum(after, np.subtract(before, fall, bound), out=after)
        self._last = values[-1].copy()
        return values
