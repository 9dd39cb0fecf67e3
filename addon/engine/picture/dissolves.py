"""Dissolves: stretches in which each frame is a mixture of two unlike pictures."""

from collections.abc import Sequence

import numpy as np

from .changes import MINIATURE_SIZE, distance_after_pan, likeness

_REACH_SECONDS = (0.2, 0.4, 0.8, 1.6)
_MIN_DISTANCE = 15.0
_MAX_LIKENESS = 0.6
_MAX_UNEXPLAINED_SHARE = 0.25
_MIN_DEVIATION = 6.0
_PAN_LEFT_SHARE = 0.7
_CHUNK_FRAMES = 4096


def find_dissolves(miniatures: np.ndarray, frame_rate: float, other_changes: Sequence[int]) -> list[int]:
    """The frames at which two shots are mixed half and half. `miniatures` has a row of pixels a frame."""
    candidates = []
    for reach in {max(round(seconds * frame_rate), 2) for seconds in _REACH_SECONDS}:
        for first in range(0, len(miniatures) - 2 * reach, _CHUNK_FRAMES):
            rows = miniatures[first : first + _CHUNK_FRAMES + 2 * reach].astype(np.float32)
            candidates += [(share, first + frame, reach) for share, frame in _mixtures(rows, reach)]
    is_taken = np.zeros(len(miniatures), bool)
    is_taken[list(other_changes)] = True
    found = []
    # A reach that spans the whole dissolve finds its middle, and a shorter one only some part of it.
    for _, frame, reach in sorted(candidates, key=lambda candidate: (-candidate[2], candidate[0])):
        if not is_taken[frame - reach : frame + reach + 1].any():
            is_taken[frame - reach // 2 : frame + reach // 2 + 1] = True
            found.append(frame)
    return sorted(found)


def _mixtures(rows: np.ndarray, reach: int) -> list[tuple[float, int]]:
    """The frames that are close to the mean of those `reach` before and after, and how close."""
    before, middle, after = rows[: -2 * reach], rows[reach:-reach], rows[2 * reach :]
    distance = np.abs(after - before).mean(axis=1)
    unexplained = np.abs(middle - (before + after) / 2).mean(axis=1) / np.maximum(distance, _MIN_DISTANCE)
    return [
        (float(unexplained[at]), int(at) + reach)
        for at in np.flatnonzero((distance > _MIN_DISTANCE) & (unexplained < _MAX_UNEXPLAINED_SHARE))
        # A blank picture at one end makes it a fade.
        if min(before[at].std(), after[at].std()) > _MIN_DEVIATION
        and likeness(before[at], after[at]) < _MAX_LIKENESS
        and not _is_pan(before[at], middle[at])
    ]


def _is_pan(first: np.ndarray, second: np.ndarray) -> bool:
    """A slow pan over soft shapes also passes through the mean of its ends."""
    shape = (*MINIATURE_SIZE[::-1], 3)
    return (
        distance_after_pan(second.reshape(shape), first.reshape(shape))
        < _PAN_LEFT_SHARE * np.abs(second - first).mean()
    )
