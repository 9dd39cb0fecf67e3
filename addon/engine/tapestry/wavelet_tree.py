"""Wavelet-tree learning: a new segment whose nodes follow ancestors and predecessors like the old one's.

After Dubnov and others, "Synthesizing Sound Textures through Wavelet Tree Learning", as TAPESTREA extends it.
Two things are added. A node is known by the energy below it as well as by its coefficient, since the upper
coefficients are rumble that says little about the sound. And the nodes of a level share its candidates out,
one each, so that nothing is heard twice in a segment and its energy stays what it was.
"""

from typing import NamedTuple

import numpy as np

from .templates import PARAMETERS

WAVELET = "db5"
_MAX_PREDECESSORS = 16
_MIN_LEAF_LEVELS = 6
_FEATURE_BANDS = 4
_COEFFICIENT_WEIGHT = 0.1
_MAX_STEP = np.log(2)


class Learning(NamedTuple):
    randomness: float = PARAMETERS["randomness"].default
    """The share of all pairs of nodes in a level that count as alike. At 0 a segment is copied."""
    similarity: float = PARAMETERS["similarity"].default
    """The share of a level's nodes that are compared as predecessors."""
    stop_level: int = int(PARAMETERS["stop_level"].default)
    """The last level that is learned, with 2 ** stop_level nodes. Below it, subtrees are copied whole."""


def relearn(segment: np.ndarray, learning: Learning, random: np.random.Generator) -> np.ndarray:
    """A new segment like `segment`, (channels, a power of two). All channels take the same choices."""
    import pywt

    levels = []
    approximation = segment
    while approximation.shape[1] > 1:
        approximation, detail = pywt.dwt(approximation, WAVELET, mode="periodization")
        levels.append(detail)
    levels.reverse()

    stop_level = min(learning.stop_level, len(levels) - _MIN_LEAF_LEVELS)
    choices = _learn(_features(levels, stop_level), learning, random)
    for depth, level in enumerate(levels):
        # A node's choice settles the coefficients below it, down to the next level that chooses.
        chosen = choices[min(max(depth - 1, 0), len(choices) - 1)]
        detail = level.reshape(len(level), len(chosen), -1)[:, chosen].reshape(level.shape)
        approximation = pywt.idwt(approximation, detail, WAVELET, mode="periodization")
    return approximation * _levelling(segment, choices[-1])


def _levelling(segment: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    """Gains that turn a step in level, where two subtrees newly meet, into a slope across both."""
    leaves = np.abs(segment[:, ::8]).sum(axis=0).reshape(2 * len(chosen), -1)
    start_level, end_level = np.log(np.median(leaves, axis=1) + 1e-20).reshape(-1, 2).T
    step = np.clip(start_level[chosen[1:]] - end_level[chosen[:-1]], -_MAX_STEP, _MAX_STEP)
    step[np.diff(chosen) == 1] = 0
    at_start, at_end = np.append(0, -step / 2), np.append(step / 2, 0)
    gains = np.linspace(
        np.exp(at_start), np.exp(at_end), segment.shape[1] // len(chosen), axis=1, dtype=np.float32
    )
    return gains.ravel()


def _features(levels: list[np.ndarray], stop_level: int) -> list[np.ndarray]:
    """For each learned level, (nodes, features): its coefficients, and the log energy below them by band."""
    nodes = 2**stop_level
    below = np.array(
        [np.square(level).reshape(len(level), nodes, -1).sum(axis=(0, 2)) for level in levels[stop_level:]]
    )
    bands = np.array([band.sum(axis=0) for band in np.array_split(below[::-1][:8], _FEATURE_BANDS)])
    features = []
    for depth in range(stop_level + 1):
        energy = bands.reshape(_FEATURE_BANDS, 2**depth, -1).sum(axis=2)
        coefficient = levels[depth].sum(axis=0)
        coefficient = _COEFFICIENT_WEIGHT * coefficient / (np.abs(coefficient).max() + 1e-20)
        features.append(np.vstack([np.log(energy + 1e-6 * energy.mean() + 1e-20), coefficient]).T)
    return features


def _learn(features: list[np.ndarray], learning: Learning, random: np.random.Generator) -> list[np.ndarray]:
    """For each level, the old node whose children each new node takes."""
    from scipy.optimize import linear_sum_assignment

    choices = [np.zeros(1, dtype=int)]
    ancestors = np.zeros((1, 1))
    for depth, feature in enumerate(features[1:], start=1):
        nodes = np.arange(len(feature))
        origin = 2 * choices[-1][nodes // 2] + nodes % 2
        # Rows are new nodes, columns old ones.
        unlike = np.abs(feature[origin, None] - feature).mean(axis=2)
        ancestors = ancestors.repeat(2, axis=0).repeat(2, axis=1) + unlike
        cost = unlike + ancestors / depth
        if count := min(round(learning.similarity * len(nodes)), _MAX_PREDECESSORS):
            cost += sum(np.roll(unlike, (back, back), axis=(0, 1)) for back in range(1, count + 1)) / count
        is_candidate = (cost <= np.quantile(cost, learning.randomness)) & (learning.randomness > 0)
        is_candidate[nodes, origin] = True
        choices.append(linear_sum_assignment(np.where(is_candidate, random.random(cost.shape), np.inf))[1])
    return choices
