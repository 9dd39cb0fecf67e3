"""Sinusoidal tracks, as arrays."""

from typing import NamedTuple

import numpy as np

from .peaks import mean_power


class Tracks(NamedTuple):
    """One row a point, ordered by track and then by frame. A track has a point in every frame it spans."""

    sample_rate: int
    hop: int
    lengths: np.ndarray
    """The number of points in each track."""
    frame: np.ndarray
    hz: np.ndarray
    amplitude: np.ndarray
    """Complex, (points, channels)."""

    @property
    def firsts(self) -> np.ndarray:
        """The row at which each track starts."""
        return np.cumsum(self.lengths) - self.lengths

    @property
    def frame_seconds(self) -> float:
        return self.hop / self.sample_rate

    @property
    def power(self) -> np.ndarray:
        """Of each point, as the mean of the channels."""
        return mean_power(self.amplitude)

    def take(self, indices: np.ndarray) -> "Tracks":
        """Only these tracks."""
        rows = ranges(self.firsts[indices], self.lengths[indices])
        return self._replace(
            lengths=self.lengths[indices],
            frame=self.frame[rows],
            hz=self.hz[rows],
            amplitude=self.amplitude[rows],
        )

    def during(self, first_frame: int, last_frame: int) -> "Tracks":
        """Only the points from one frame to another, both included."""
        is_kept = (self.frame >= first_frame) & (self.frame <= last_frame)
        if is_kept.all():
            return self
        lengths = np.add.reduceat(is_kept, self.firsts, dtype=np.int64)
        return self._replace(
            lengths=lengths[lengths > 0],
            frame=self.frame[is_kept],
            hz=self.hz[is_kept],
            amplitude=self.amplitude[is_kept],
        )


def ranges(starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """`arange(start, start + length)` of each pair, end to end."""
    return np.arange(lengths.sum()) + np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
