"""Rhythm in geometric progression, and time-warp images (Lesbros, section 3.1)."""

import math

import numpy as np

from ..errors import CuesmithError
from .layers import Layers
from .settings import Settings


def geometric_ratio(n: int, k: int) -> float:
    """Of n + 1 cells, each q times the one before, the last k + 1 equal the first. This is that q."""
    if not 1 <= k < n:
        raise CuesmithError(
            f"In a geometric rhythm k must be at least 1 and below n. Here n is {n} and k is {k}."
        )
    low, high = 0.5, 1.0
    for _ in range(60):
        q = (low + high) / 2
        if sum(q**power for power in range(n - k, n + 1)) < 1:
            low = q
        else:
            high = q
    return q


def cell_starts(settings: Settings) -> np.ndarray:
    """Where in a pass over the picture, from 0 to 1, each cell of the geometric rhythm starts."""
    lengths = geometric_ratio(settings.warp_n, settings.warp_k) ** np.arange(settings.warp_n + 1)
    if settings.warp == "decelerate":
        lengths = lengths[::-1]
    return (np.cumsum(lengths) - lengths) / lengths.sum()


class Warp:
    """Turns how far a pass has come, from 0 to 1, into the place in the picture that sounds."""

    def __init__(self, settings: Settings, layers: Layers) -> None:
        self._settings = settings
        if settings.warp == "image":
            self._pattern = layers.open(settings.time_warp, "Time warp", smooth=True)
        elif settings.warp != "none":
            ratio = geometric_ratio(settings.warp_n, settings.warp_k)
            self._ratio = ratio if settings.warp == "accelerate" else 1 / ratio

    def __call__(self, shares: np.ndarray) -> np.ndarray:
        settings = self._settings
        if settings.warp == "none":
            return shares
        if settings.warp == "image":
            return self._pattern.read(shares)[0]
        # The paper lays a spline through the cells' edges. This logarithm passes through them all exactly.
        count = settings.warp_n + 1
        growth = np.maximum(1 + shares.astype(np.float64) * (self._ratio**count - 1), 1e-300)
        cells = np.log(growth) / math.log(self._ratio)
        return cells % 1 if settings.warp_repeats else cells / count
