"""Oscillators that glide and are frequency-modulated.

Within one step every control is linear, so the sound is a smooth function. Rows are therefore evaluated
only at as many Chebyshev nodes as their bandwidth needs, summed there, and interpolated to the samples once.
"""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .waveforms import SINE, Waveform

_BATCH_VALUES = 2**16  # stays in the processor's cache
_NODE_COUNTS = np.array([8, 12, 16, 24, 32, 40, 48, 64, 80, 96, 112, 128, 160, 192, 256, 384, 512, 768])


class Modulation(NamedTuple):
    hz: np.ndarray
    depth: np.ndarray
    """The modulation index in radians. Both are (steps + 1, rows)."""


class _Nodes(NamedTuple):
    powers: np.ndarray
    """(nodes, 3): 1, t and t², as t runs from 0 to 1 over a step."""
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
    return _Nodes(np.vander(places, 3, increasing=True).astype(np.float32), to_samples)


class _Phase:
    """The running phase of oscillators whose frequency is linear within each step."""

    def __init__(self, cycles: np.ndarray, step_seconds: float) -> None:
        self._cycles = cycles
        self._step_seconds = step_seconds

    def advance(self, hz: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """Each step's phase in radians, as (steps, 3, chosen rows): terms for the powers of `_Nodes`."""
        speeds = np.multiply(hz.take(rows, axis=1), self._step_seconds, dtype=np.float64)
        bends = np.diff(speeds, axis=0)
        bends /= 2
        starts = np.empty_like(bends)
        starts[0] = self._cycles[rows]
        np.add(speeds[:-2], bends[:-1], out=starts[1:])
        for before, after in pairwise(starts):  # several times faster than cumsum down a wide array
            after += before
        starts -= np.floor(starts)
        terms = np.empty((len(starts), 3, len(rows)), np.float32)
        terms[:, 0], terms[:, 1], terms[:, 2] = starts, speeds[:-1], bends
        terms *= np.float32(2 * np.pi)
        totals = hz.sum(axis=0, dtype=np.float64) - hz[0] / 2 - hz[-1] / 2
        self._cycles = (self._cycles + totals * self._step_seconds) % 1
        return terms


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
        # In order of bandwidth, the rows that need the same nodes lie side by side.
        lit = np.flatnonzero(amplitudes.max(axis=(0, 1)) > 0)
        lit = lit[np.argsort(self._top_hz(hz, modulation)[lit], kind="stable")]
        carrier = self._carrier.advance(hz, lit)
        modulator = self._modulator.advance(modulation.hz, lit) if modulation else None
        amplitudes, hz = amplitudes.take(lit, axis=2), hz.take(lit, axis=1)
        if modulation:
            modulation = Modulation(*(values.take(lit, axis=1) for values in modulation))
        # For each step, the sound at the amplitudes of its start, and then at those of its end.
        sums = np.zeros((edges - 1, 2 * channels, self._step_samples), np.float32)
        for number, gain in self._waveform.items():
            levels = amplitudes * (hz < self._nyquist_hz / number)
            heard = levels.max(axis=(0, 1)) > 0
            if not heard.any():
                continue
            weights = np.concatenate([levels[:, :-1], levels[:, 1:]]).transpose(1, 0, 2)
            terms, harmonic_hz, swing = [carrier * np.float32(number)], hz * number, None
            if modulation and modulator is not None:
                depth = self._unaliased(modulation.depth * number, harmonic_hz, modulation.hz)
                terms += [modulator, np.stack([depth[:-1], np.diff(depth, axis=0)], axis=1)]
                swing = Modulation(modulation.hz, depth)
            top_hz = self._top_hz(harmonic_hz, swing)[: np.flatnonzero(heard)[-1] + 1]
            counts = np.maximum.accumulate(self._node_counts(top_hz))
            for first, end in pairwise([*np.flatnonzero(np.diff(counts, prepend=0)), len(counts)]):
                nodes = _nodes(int(counts[first]), self._step_samples)
                parts = (part[..., first:end] for part in (weights, *terms))
                sums += self._sum_rows(nodes, *parts) * np.float32(gain)
        ramp = np.arange(self._step_samples, dtype=np.float32) / self._step_samples
        samples = sums[:, :channels] * (1 - ramp) + sums[:, channels:] * ramp
        return samples.transpose(0, 2, 1).reshape(-1, channels)

    def _unaliased(self, depth: np.ndarray, hz: np.ndarray, modulator_hz: np.ndarray) -> np.ndarray:
        """`depth`, lowered where by Carson's rule the sidebands would pass the Nyquist frequency."""
        most = ((self._nyquist_hz - hz) / modulator_hz - 1).astype(np.float32)
        return np.minimum(depth, np.maximum(most, 0), dtype=np.float32)

    def _top_hz(self, hz: np.ndarray, modulation: Modulation | None) -> np.ndarray:
        """How high each row's spectrum reaches, sidebands included."""
        if modulation is None:
            return hz.max(axis=0)
        swing = modulation.depth.max(axis=0) * sum(abs(gain) for gain in self._modulator_waveform.values())
        sidebands = (swing + 3 * np.cbrt(swing) + 1) * max(self._modulator_waveform) * (swing > 0)
        return hz.max(axis=0) + sidebands * modulation.hz.max(axis=0)

    def _node_counts(self, top_hz: np.ndarray) -> np.ndarray:
        # A sine's Chebyshev series is a row of Bessel functions, which die away soon after this order.
        order = np.pi * top_hz * self._step_seconds
        choices = np.append(_NODE_COUNTS[self._step_samples > _NODE_COUNTS], self._step_samples)
        return choices[np.searchsorted(choices[:-1], order + 4 * np.cbrt(order) + 2)]

    def _sum_rows(
        self,
        nodes: _Nodes,
        weights: np.ndarray,
        carrier: np.ndarray,
        modulator: np.ndarray | None = None,
        depth: np.ndarray | None = None,
    ) -> np.ndarray:
        """Each array has steps first and rows last. `depth` has the terms for 1 and t."""
        steps, _, rows = carrier.shape
        count = len(nodes.powers)
        sums = np.empty((steps, weights.shape[1], count), np.float32)
        batch_steps = max(_BATCH_VALUES // (rows * count), 1)
        for start in range(0, steps, batch_steps):
            batch = slice(start, start + batch_steps)
            angles = nodes.powers @ carrier[batch]
            if modulator is not None and depth is not None:
                swing = self._modulator_wave(nodes.powers @ modulator[batch])
                swing *= nodes.powers[:, :2] @ depth[batch]
                angles += swing
            sums[batch] = weights[batch] @ np.sin(angles, out=angles).transpose(0, 2, 1)
        # A product for each step. BLAS would spread one large product over threads, and be slower for it.
        return sums if nodes.to_samples is None else sums @ nodes.to_samples

    def _modulator_wave(self, angles: np.ndarray) -> np.ndarray:
        if self._modulator_waveform == SINE:
            return np.sin(angles, out=angles)
        wave = np.zeros_like(angles)
        for number, gain in self._modulator_waveform.items():
            wave += np.sin(angles * np.float32(number)) * np.float32(gain)
        return wave
