"""The pan law: constant power, from -1 (left) to 1 (right), with the centre left as it is."""

import math

import numpy as np


def pan_gains(pan: float) -> tuple[float, float]:
    """The left and right gains of a mono sound: 1 and 1 in the centre, 3 dB more at one side."""
    angle = (min(max(pan, -1.0), 1.0) + 1) * math.pi / 4
    return math.sqrt(2) * math.cos(angle), math.sqrt(2) * math.sin(angle)


def panned(samples: np.ndarray, pan: float | np.ndarray) -> np.ndarray:
    """Mono or stereo `samples` as stereo, at one position or at one for each frame.

    A stereo sound narrows as it moves to a side, so neither of its channels is lost.
    """
    if samples.shape[1] == 2 and not np.any(pan):
        return samples
    position = np.clip(pan, -1, 1).astype(np.float32)
    angle = (position + 1) * np.float32(math.pi / 4)
    left, right = samples[:, 0], samples[:, -1]
    middle = (left + right) * np.float32(math.sqrt(0.5))
    side = (left - right) * np.float32(0.5) * (1 - np.abs(position)).astype(np.float32)
    result = np.empty((len(samples), 2), dtype=np.float32, order="F")
    result[:, 0] = middle * np.cos(angle) + side
    result[:, 1] = middle * np.sin(angle) - side
    return result
