"""Oscillators that glide and are frequency-modulated.

Within one step every control is linear, so the sound is a smooth function. Rows are therefore evaluated
only at as many Chebyshev nodes as their bandwidth needs, summed there, and interpolated to the samples once.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .waveforms import SINE, Waveform

_BATCH_VALUES = 2**16  # stays in the processor's cache
_NODE_COUNTS = np.array([8, 12, 16, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256, 384, 512, 768])


class Modulation(NamedTuple):
    hz: np.ndarray
    depth: np.ndarray
    """The modulation index in radians. Both are (steps + 1, rows)."""


class _Nodes(NamedTuple):
    powers: np.ndarray
    """1, t and t² at each node, as t runs from 0 to 1 over a step."""
    to_samples: np.ndarray | None


@lru_cache(maxsize=64)
def _nodes(count: int, step_samples: int) -> _Nodes:
    places = np.arange(step_samples) / step_samples
    to_samples = None
    if count < step_samples:
        degrees = np.arange(count)
        angles = np.pi * (degrees + 0.5) / count
        to_series = np.cos(np.outer(angles, degrees)) * np.where(degrees, 2, 1) / count
        to_samples = (to_series @ np.cos(np.outer(degrees, np.arccos(2 * places - 1)))).astype(np.float32)
        places = (np.cos(angles) + 1) / 2
    return _Nodes(np.stack([places**0, places, places**2]).astype(np.float32), to_samples)


class _Phase:
    """The running phase of oscillators whose frequency is linear within each step."""

    def __init__(self, cycles: np.ndarray, step_seconds: float) -> None:
        self._cycles = cycles
        self._step_seconds = step_seconds

    def advance(self, hz: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """Each step's phase in radians, as (steps, chosen rows, 3): terms for the powers of `_Nodes`."""
        totals = hz.sum(axis=0, dtype=np.float64) - hz[0] / 2 - hz[-1] / 2
        speeds = hz.take(rows, axis=1).astype(np.float64) * self._step_seconds
        bends = np.diff(speeds, axis=0) / 2
        moves = speeds[:-1] + bends
        starts = np.cumsum(moves, axis=0) - moves + self._cycles[rows]
        self._cycles = (self._cycles + totals * self._step_seconds) % 1
        terms = np.empty((*moves.shape, 3), np.float32)
        terms[..., 0], terms[..., 1], terms[..., 2] = starts - np.floor(starts), speeds[:-1], bends
        return terms * np.float32(2 * np.pi)


def _at_nodes(terms: np.ndarray, nodes: _Nodes) -> np.ndarray:
    steps, rows, order = terms.shape
    return (terms.reshape(-1, order) @ nodes.powers[:order]).reshape(steps, rows, -1)


class MovingBank:
    def __init__(
        self,
        phases: np.ndarray,
        waveform: Waveform,
        sample_rate: int,
        step_samples: int,
        *,
        modulator_waveform: Waveform = SINE,
    ) -> None:
        """`phases` are those of the first sample, in cycles. Modulators start at 0."""
        self._waveform = waveform
        self._modulator_waveform = modulator_waveform
        self._nyquist_hz = sample_rate / 2
        self._step_samples = step_samples
        self._step_seconds = step_samples / sample_rate
        self._carrier = _Phase(phases, self._step_seconds)
        self._modulator = _Phase(np.zeros_like(phases), self._step_seconds)

    def play(
        self, amplitudes: np.ndarray, hz: np.ndarray, modulation: Modulation | None = None
    ) -> np.ndarray:
        """The next (samples, channels), from (channels, steps + 1, rows) and `hz` without channels."""
        channels, edges, _ = amplitudes.shape
        lit = np.flatnonzero(amplitudes.any(axis=(0, 1)))
        carrier = self._carrier.advance(hz, lit)
        modulator = self._modulator.advance(modulation.hz, lit) if modulation else None
        amplitudes, hz = amplitudes.take(lit, axis=2), hz.take(lit, axis=1)
        if modulation:
            modulation = Modulation(*(values.take(lit, axis=1) for values in modulation))
        # For each step, the sound at the amplitudes of its start, and then at those of its end.
        sums = np.zeros((edges - 1, 2 * channels, self._step_samples), np.float32)
        for number, gain in self._waveform.items():
            levels = amplitudes * (np.float32(gain) * (hz < self._nyquist_hz / number))
            top_hz = hz.max(axis=0) * number
            if modulation:
                depth = self._unaliased(modulation.depth * number, hz * number, modulation.hz)
                top_hz = top_hz + self._sidebands(depth.max(axis=0)) * modulation.hz.max(axis=0)
            counts = self._node_counts(top_hz) * levels.any(axis=(0, 1))
            for count in np.unique(counts[counts > 0]).tolist():
                rows = np.flatnonzero(counts == count)
                sums += self._sum_rows(
                    _nodes(count, self._step_samples),
                    levels.take(rows, axis=2),
                    carrier.take(rows, axis=1) * np.float32(number),
                    None if modulator is None else (modulator.take(rows, axis=1), depth.take(rows, axis=1)),
                )
        ramp = np.arange(self._step_samples, dtype=np.float32) / self._step_samples
        samples = sums[:, :channels] * (1 - ramp) + sums[:, channels:] * ramp
        return samples.transpose(0, 2, 1).reshape(-1, channels)

    def _unaliased(self, depth: np.ndarray, hz: np.ndarray, modulator_hz: np.ndarray) -> np.ndarray:
        """`depth`, lowered where by Carson's rule the sidebands would pass the Nyquist frequency."""
        return np.minimum(depth, np.maximum((self._nyquist_hz - hz) / modulator_hz - 1, 0))

    def _sidebands(self, depth: np.ndarray) -> np.ndarray:
        """How far the spectrum reaches above the carrier, in multiples of the modulator's frequency."""
        swing = depth * sum(abs(gain) for gain in self._modulator_waveform.values())
        return (swing + 3 * np.cbrt(swing) + 1) * max(self._modulator_waveform) * (depth > 0)

    def _node_counts(self, top_hz: np.ndarray) -> np.ndarray:
        # A sine's Chebyshev series is a row of Bessel functions, which die away soon after this order.
        order = np.pi * top_hz * self._step_seconds
        choices = np.append(_NODE_COUNTS[self._step_samples > _NODE_COUNTS], self._step_samples)
        return choices[np.searchsorted(choices[:-1], order + 4 * np.cbrt(order) + 2)]

    def _sum_rows(
        self,
        nodes: _Nodes,
        levels: np.ndarray,
        carrier: np.ndarray,
        modulator_and_depth: tuple[np.ndarray, np.ndarray] | None,
    ) -> np.ndarray:
        steps, rows, _ = carrier.shape
        count = nodes.powers.shape[1]
        weights = np.concatenate([levels[:, :-1], levels[:, 1:]]).transpose(1, 0, 2)
        sums = np.empty((steps, weights.shape[1], count), np.float32)
        if modulator_and_depth is not None:
            modulator, depth = modulator_and_depth
            depth_terms = np.stack([depth[:-1], np.diff(depth, axis=0)], axis=2).astype(np.float32)
        batch_steps = max(_BATCH_VALUES // (rows * count), 1)
        for start in range(0, steps, batch_steps):
            batch = slice(start, start + batch_steps)
            angles = _at_nodes(carrier[batch], nodes)
            if modulator_and_depth is not None:
                swing = self._modulator_wave(_at_nodes(modulator[batch], nodes))
                swing *= _at_nodes(depth_terms[batch], nodes)
                angles += swing
            sums[batch] = weights[batch] @ np.sin(angles, out=angles)
        return sums if nodes.to_samples is None else sums @ nodes.to_samples

    def _modulator_wave(self, angles: np.ndarray) -> np.ndarray:
        if self._modulator_waveform == SINE:
            return np.sin(angles, out=angles)
        wave = np.zeros_like(angles)
        for number, gain in self._modulator_waveform.items():
            wave += np.sin(angles * np.float32(number)) * np.float32(gain)
        return wave
