"""Oscillators of fixed frequency, by inverse FFT.

An amplitude that is linear within each step is a sum of triangles, one at each edge between steps. Under
one triangle the sound is a sum of steady sines. That is a non-uniform Fourier transform: spread each sine
over a few bins, transform, and divide by the transform of the spreading kernel.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..errors import LimitError
from ..picture.opencv import cv2
from .waveforms import Waveform

MAX_PARTIALS = 2**18
_STEPS_IN_FFT = 3
_HALF_KERNEL_BINS = 4
_KERNEL_SHAPE = 16.4  # of the Kaiser-Bessel window, for 8 bins at 1.5 times oversampling
_BAND_WEIGHTS = 4000  # above this BLAS spreads a block's product over threads, which costs more than it saves
_BATCH_EDGES = 160  # float32 holds the phase well over this many steps


class _Band(NamedTuple):
    """Partials of neighbouring frequencies. They touch few bins, so spreading them is a small product."""

    partials: slice
    bins: slice
    weights: np.ndarray


def _kernel(distance_bins: np.ndarray) -> np.ndarray:
    inside = 1 - (distance_bins / _HALF_KERNEL_BINS) ** 2
    weights = np.zeros_like(inside)
    weights[inside > 0] = np.i0(_KERNEL_SHAPE * np.sqrt(inside[inside > 0]))
    return weights / np.i0(_KERNEL_SHAPE)


def _kernel_transform(cycles_per_bin: np.ndarray) -> np.ndarray:
    width = 2 * _HALF_KERNEL_BINS
    root = np.sqrt(_KERNEL_SHAPE**2 - (np.pi * width * cycles_per_bin) ** 2)
    return width * np.sinh(root) / root / np.i0(_KERNEL_SHAPE)


def _neighbours(places_bins: np.ndarray) -> Iterator[slice]:
    """Rising partials in runs, each as long as the limit on a band's weights allows."""
    start = 0
    while start < len(places_bins):
        ahead = places_bins[start : start + _BAND_WEIGHTS].astype(int)
        sizes = (ahead - ahead[0] + 2 * _HALF_KERNEL_BINS) * np.arange(1, len(ahead) + 1)
        stop = start + int(np.searchsorted(sizes, _BAND_WEIGHTS, side="right"))
        yield slice(start, stop)
        start = stop


class SteadyBank:
    def __init__(
        self, hz: np.ndarray, phases: np.ndarray, waveform: Waveform, sample_rate: int, step_samples: int
    ) -> None:
        """`phases` are those of the first sample, in cycles."""
        numbers, gains = np.array(list(waveform)), np.array(list(waveform.values()))
        partial_hz = np.outer(hz, numbers)
        rows, ranks = np.nonzero(partial_hz < sample_rate / 2)
        if len(rows) > MAX_PARTIALS:
            raise LimitError(f"The rows times the waveform's harmonics pass the limit of {MAX_PARTIALS:,}.")
        order = np.argsort(partial_hz[rows, ranks], kind="stable")
        self._rows, ranks = rows[order], ranks[order]
        cycles_per_sample = partial_hz[self._rows, ranks] / sample_rate
        self._phases = phases[self._rows] * numbers[ranks] % 1
        self._cycles_per_step = (cycles_per_sample * step_samples + 0.5) % 1 - 0.5
        self._step_samples = step_samples
        self._size = _STEPS_IN_FFT * step_samples

        # Bins are counted from minus half a kernel, so that the lowest partials have room to spread.
        places = cycles_per_sample * self._size + _HALF_KERNEL_BINS
        self._bands = []
        for partials in _neighbours(places):
            first, last = int(places[partials][0]), int(places[partials][-1])
            bins = np.arange(first - _HALF_KERNEL_BINS + 1, last + _HALF_KERNEL_BINS + 1)
            weights = _kernel(bins - places[partials, None]) * gains[ranks[partials], None]
            self._bands.append(_Band(partials, slice(bins[0], bins[-1] + 1), weights.astype(np.float32)))
        offsets = np.arange(-step_samples, step_samples)
        triangle = 1 - np.abs(offsets) / step_samples
        self._window = (triangle / _kernel_transform(offsets / self._size) / 2).astype(np.float32)

    def play(self, amplitudes: np.ndarray) -> np.ndarray:
        """The next samples, as (samples, channels), from amplitudes of shape (channels, steps + 1, rows)."""
        starts = range(0, amplitudes.shape[1] - 1, _BATCH_EDGES - 1)
        return np.concatenate([self._batch(amplitudes[:, start : start + _BATCH_EDGES]) for start in starts])

    def _batch(self, amplitudes: np.ndarray) -> np.ndarray:
        channels, edges, _ = amplitudes.shape
        step, spectra = self._step_samples, self._spectra(amplitudes)
        # OpenCV's transform stays in single precision. It wants the spectrum without its two imaginary zeros.
        packed = spectra.view(np.float32).reshape(channels * edges, -1)[:, 1:-1].copy()
        packed[:, 0] = spectra[..., 0].real.ravel()
        grains = cv2.idft(packed, flags=cv2.DFT_ROWS | cv2.DFT_REAL_OUTPUT).reshape(channels, edges, -1)
        samples = grains[:, :-1, :step] * self._window[step:] + grains[:, 1:, -step:] * self._window[:step]
        self._phases = (self._phases + self._cycles_per_step * (edges - 1)) % 1
        return samples.reshape(channels, -1).T

    def _spectra(self, amplitudes: np.ndarray) -> np.ndarray:
        channels, edges, _ = amplitudes.shape
        margin, top = _HALF_KERNEL_BINS, self._size // 2
        parts = np.zeros((2, channels, edges, top + 1 + 2 * margin), np.float32)
        lit = amplitudes.any(axis=(0, 1))[self._rows]
        lines = (2 * np.pi * np.stack([self._phases, self._cycles_per_step])).astype(np.float32)
        ramp = np.stack([np.ones(edges), np.arange(edges)], axis=1).astype(np.float32)
        for band in self._bands:
            chosen = np.flatnonzero(lit[band.partials])
            if not len(chosen):
                continue
            weights, partials = band.weights[chosen], chosen + band.partials.start
            levels = amplitudes.take(self._rows[partials], axis=2, mode="wrap")
            angles = ramp @ lines[:, partials]
            # A sine at phase a is the real part of sin(a) - i cos(a).
            parts[0, :, :, band.bins] += (levels * np.sin(angles)) @ weights
            levels *= np.cos(angles, out=angles)
            parts[1, :, :, band.bins] -= levels @ weights
        spectra = np.empty(parts.shape[1:], np.complex64)
        spectra.real, spectra.imag = parts
        # What spread below 0 or past the Nyquist bin comes back mirrored.
        below, above = spectra[..., margin::-1].conj(), spectra[..., : top + margin - 1 : -1].conj()
        spectra = spectra[..., margin:-margin]
        spectra[..., : margin + 1] += below
        spectra[..., -margin - 1 :] += above
        return spectra
