"""The classic search of scoring software: steady tempos, ranked by the hits that their beats come near."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import CuesmithError, LimitError
from .request import EXACT_SECONDS, Hit

MAX_TEMPOS = 100_000
NEAR_MISS_FACTOR = 2
"""A near miss is outside a hit's tolerance, but within this many times it."""
_CHUNK_CELLS = 2**18


class ConstantTempo(NamedTuple):
    bpm: float
    hit_count: int
    near_miss_count: int
    mean_error_seconds: float
    """Weighted, and without sign."""
    errors_seconds: tuple[float, ...]
    """For each hit; above zero when the nearest beat is late."""


def rank_constant_tempos(
    hits: Sequence[Hit],
    min_bpm: float,
    max_bpm: float,
    *,
    step_bpm: float = 0.01,
    grid_beats: float = 1.0,
    limit: int = 10,
) -> list[ConstantTempo]:
    """The best tempos: by the weight of the hits met, then of the near misses, then by the least error.

    Beat 0 is at second 0. `grid_beats` is 0.5 to count eighths too, or 4 for bar lines alone.
    Of the tempos that put every hit on the same beats, only the best is listed.
    """
    if not hits:
        raise CuesmithError("The search for a tempo needs at least one hit.")
    if not (0 < min_bpm <= max_bpm < math.inf and 0 < step_bpm < math.inf and 0 < grid_beats < math.inf):
        raise CuesmithError(
            "The tempos, their step and the grid must be above 0, with the slowest tempo first."
        )
    if (max_bpm - min_bpm) / step_bpm >= MAX_TEMPOS:
        raise LimitError(f"The search can try {MAX_TEMPOS:,} tempos at most. Use a larger step.")
    table = np.array([(hit.seconds, hit.weight, hit.tolerance_seconds) for hit in hits], dtype=float)
    if not np.isfinite(table).all() or table[:, 1:].min() < 0:
        raise CuesmithError("Each hit needs a time, and a weight and tolerance of 0 or more.")
    seconds, weights, tolerances = table[:, 0], table[:, 1], np.maximum(table[:, 2], EXACT_SECONDS) + 1e-9
    tempos = (min_bpm + step_bpm * np.arange(int((max_bpm - min_bpm) / step_bpm + 1e-9) + 1)).round(9)

    def measure(bpm: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        period = 60 * grid_beats / bpm[:, None]
        places = np.rint(seconds / period)
        errors = places * period - seconds
        is_met = np.abs(errors) <= tolerances
        return places, errors, is_met, ~is_met & (np.abs(errors) <= NEAR_MISS_FACTOR * tolerances)

    scores = []
    for chunk in np.array_split(tempos, 1 + len(tempos) * len(hits) // _CHUNK_CELLS):
        _, errors, is_met, is_near = measure(chunk)
        scores.append(np.array([np.abs(errors) @ weights, -(is_near @ weights), -(is_met @ weights)]))
    ranked: dict[bytes, ConstantTempo] = {}
    for index in np.lexsort(np.hstack(scores).round(9)):
        if len(ranked) >= limit:
            break
        places, errors, is_met, is_near = (row[0] for row in measure(tempos[index : index + 1]))
        if places.tobytes() not in ranked:
            mean_error = float(np.abs(errors) @ weights / (weights.sum() or 1))
            ranked[places.tobytes()] = ConstantTempo(
                float(tempos[index]),
                int(is_met.sum()),
                int(is_near.sum()),
                mean_error,
                tuple(errors.tolist()),
            )
    return list(ranked.values())
