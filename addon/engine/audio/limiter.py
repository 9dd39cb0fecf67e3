"""A true-peak limiter that only turns a gain. It reads ahead instead of delaying, so no onset moves."""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .blocks import decibels_to_gain, peak, with_margins

UNITY = np.ones(1, dtype=np.float32)
_CELL_FRAMES = 32
_OVERSAMPLING = 8
_REACH_FRAMES = 16
_WORST_OVERSHOOT = 2.0
"""Between samples, sound does not rise to more than this many times its nearby samples."""
_WORST_HALFWAY_OVERSHOOT = 1.42
_SAFETY_DB = 0.05
_ATTACK_SECONDS = 0.004
_RELEASE_DB_A_SECOND = 30.0


def limiter_gains(
    blocks: Iterable[np.ndarray], limit_db: float, sample_rate: int
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Even blocks, each with the gain that keeps it under the limit: one for each frame, or UNITY."""
    ceiling = decibels_to_gain(limit_db - _SAFETY_DB)
    reach = max(round(_ATTACK_SECONDS * sample_rate / _CELL_FRAMES / 2), 1)
    margin_cells = 2 * reach + 3
    margin = margin_cells * _CELL_FRAMES
    smoothing = np.hanning(2 * reach + 3)[1:-1] / (reach + 1)
    release_db = _RELEASE_DB_A_SECOND * _CELL_FRAMES / sample_rate
    carried_db = 0.0
    for padded in with_margins(blocks, margin):
        block = padded[margin:-margin]
        peaks = _cell_peaks(padded, ceiling)
        if carried_db == 0 and peaks.max() <= ceiling:
            yield block, UNITY
            continue
        needed_db = 20 * np.log10(np.maximum(peaks / ceiling, 1))
        # Holding each peak as far as the smoothing reaches keeps the smooth curve above it.
        held_db = sliding_window_view(needed_db, len(needed_db) - 2 * reach - 1).max(axis=0)
        edge_db = np.convolve(held_db, smoothing, mode="valid")[2:-1]
        edge_db[0] = max(edge_db[0], carried_db)
        fall_db = release_db * np.arange(len(edge_db))
        edge_db = np.maximum.accumulate(edge_db + fall_db) - fall_db
        carried_db = float(edge_db[len(block) // _CELL_FRAMES])
        if not edge_db.any():
            yield block, UNITY
            continue
        edges = (10 ** (-edge_db / 20)).astype(np.float32)
        within = np.arange(_CELL_FRAMES, dtype=np.float32) / _CELL_FRAMES
        yield block, (edges[:-1, None] + np.diff(edges)[:, None] * within).ravel()[: len(block)]


def true_peak(blocks: Iterable[np.ndarray]) -> float:
    """The largest magnitude that the sound reaches, between its samples too."""
    highest = 0.0
    for padded in with_margins(blocks, 2 * _CELL_FRAMES):
        highest = max(highest, peak(padded))
        highest = max(highest, _cell_peaks(padded, highest).max())
    return highest


def _cell_peaks(samples: np.ndarray, floor: float) -> np.ndarray:
    """The true peak of each cell, or 0 for those at the two ends and those surely under `floor`."""
    peaks = np.zeros(-(-len(samples) // _CELL_FRAMES))
    threshold = floor / _WORST_OVERSHOOT
    last_cell = (len(samples) - _REACH_FRAMES) // _CELL_FRAMES - 1
    for channel in samples.T:
        if peak(channel) > threshold:
            high = np.flatnonzero(np.abs(channel) > threshold)
            is_loud = np.zeros(len(peaks), dtype=bool)
            is_loud[high // _CELL_FRAMES] = is_loud[(high - 1) // _CELL_FRAMES] = True
            loud = np.flatnonzero(is_loud[1 : last_cell + 1]) + 1
            windows = sliding_window_view(channel, _CELL_FRAMES + 2 * _REACH_FRAMES)
            # A look halfway between the samples clears most cells at a quarter of the cost.
            halfway = _halfway_interpolator() @ windows[loud * _CELL_FRAMES - _REACH_FRAMES].T
            loud = loud[np.abs(halfway).max(axis=0) * _WORST_HALFWAY_OVERSHOOT > floor]
            between = _interpolator() @ windows[loud * _CELL_FRAMES - _REACH_FRAMES].T
            peaks[loud] = np.maximum(peaks[loud], np.abs(between).max(axis=0))
    return peaks


@cache
def _halfway_interpolator() -> np.ndarray:
    """The cell's samples, the points halfway between them, and the next cell's first sample."""
    following = np.eye(1, _CELL_FRAMES + 2 * _REACH_FRAMES, _CELL_FRAMES + _REACH_FRAMES, dtype=np.float32)
    return np.concatenate([_interpolator()[:: _OVERSAMPLING // 2], following])


@cache
def _interpolator() -> np.ndarray:
    """Turns a cell with its surroundings into the cell oversampled, by a windowed sinc."""
    positions = np.arange(_CELL_FRAMES * _OVERSAMPLING) / _OVERSAMPLING + _REACH_FRAMES
    distance = positions[:, None] - np.arange(_CELL_FRAMES + 2 * _REACH_FRAMES)
    inside = np.maximum(1 - (distance / _REACH_FRAMES) ** 2, 0)
    return (np.sinc(distance) * (inside > 0) * np.i0(5 * np.sqrt(inside)) / np.i0(5)).astype(np.float32)
