"""The pan law: constant power, from -1 (left) to 1 (right), with the centre left as it is."""

import math

import numpy as np


def pan_gains(pan: float | np.ndarray) -> np.ndarray:
    """The left and right gains of a mono sound: 1 and 1 in the centre, 3 dB more at one side."""
    angle = (np.clip(pan, -1, 1) + 1) * math.pi / 4
    return math.sqrt(2) * np.array([np.cos(angle), np.sin(angle)])


def panned(samples: np.ndarray, pan: float | np.ndarray) -> np.ndarray:
    """Mono or stereo `samples` as stereo, at one position or at one for each frame.

    A stereo sound narrows as it moves to a side, so neither of its channels is lost.
    """
    if samples.shape[1] == 2 and not np.any(pan):
        return samples
    position = np.clip(pan, -1, 1).astype(np.float32)
    left_gain, right_gain = pan_gains(position).astype(np.float32)
    left, right = samples[:, 0], samples[:, -1]
    middle = (left + right) * np.float32(0.5)
    side = (left - right) * np.float32(0.5) * (1 - np.abs(position)).astype(np.float32)
    result = np.empty((len(samples), 2), dtype=np.float32, order="F")
    result[:, 0] = middle * left_gain + side
    result[:, 1] = middle * right_gain - side
    return result
