"""Oscillators of fixed frequency, by inverse FFT.

An amplitude that is linear within each step is a sum of triangles, one at each edge between steps. Under
one triangle the sound is a sum of steady sines. That is a non-uniform Fourier transform: spread each sine
over a few bins, transform, and divide by the transform of the spreading kernel.

How far a partial turns from the start of a batch of steps is the same in every batch, and so is kept in a
table. Where it stands at that start goes into the spreading weights. No sine is worked out for a single step.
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
_BAND_WEIGHTS = 4000  # above this BLAS spreads a batch's product over threads, which costs more than it saves
_BATCH_STEPS = 64


class _Band(NamedTuple):
    """Partials of neighbouring frequencies. They touch few bins, so spreading them is a small product."""

    partials: slice
    bins: slice
    weights: np.ndarray
    """(bins, partials)."""
    turns: np.ndarray
    """(2, partials, edges): the cosine and the sine of the angle turned since the start of a batch."""


def _kernel(distance_bins: np.ndarray) -> np.ndarray:
    inside = 1 - (distance_bins / _HALF_KERNEL_BINS) ** 2
    weights = np.zeros_like(inside)
    weights[inside > 0] = np.i0(_KERNEL_SHAPE * np.sqrt(inside[inside > 0]))
    return weights / np.i0(_KERNEL_SHAPE)


def _kernel_transform(cycles_per_bin: np.ndarray) -> np.ndarray:
    width = 2 * _HALF_KERNEL_BINS
    root = np.sqrt(_KERNEL_SHAPE**2 - (np.pi * width * cycles_per_bin) ** 2)
    return width * np.sinh(root) / root / np.i0(_KERNEL_SHAPE)


def _cosine_and_sine(cycles: np.ndarray) -> np.ndarray:
    angles = (2 * np.pi * cycles).astype(np.float32)
    return np.stack([np.cos(angles), np.sin(angles)])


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
            cycles = np.outer(self._cycles_per_step[partials], np.arange(_BATCH_STEPS + 1))
            turns = _cosine_and_sine(cycles - np.rint(cycles))
            weights = np.ascontiguousarray(weights.T, np.float32)
            self._bands.append(_Band(partials, slice(bins[0], bins[-1] + 1), weights, turns))
        offsets = np.arange(-step_samples, step_samples)
        triangle = 1 - np.abs(offsets) / step_samples
        self._window = (triangle / _kernel_transform(offsets / self._size) / 2).astype(np.float32)

    def play(self, amplitudes: np.ndarray) -> np.ndarray:
        """The next samples, as (samples, channels), from amplitudes of shape (channels, steps + 1, rows)."""
        starts = range(0, amplitudes.shape[1] - 1, _BATCH_STEPS)
        return np.concatenate([self._batch(amplitudes[:, at : at + _BATCH_STEPS + 1]) for at in starts])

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
        by_row = [cv2.transpose(channel) for channel in amplitudes]
        lit = (amplitudes.max(axis=(0, 1)) > 0)[self._rows]
        starts = _cosine_and_sine(self._phases)[:, None]
        # Of the start's cosine and sine, each with the turn's cosine and sine.
        parts = np.zeros((channels, 2, 2, top + 1 + 2 * margin, edges), np.float32)
        for band in self._bands:
            if not np.count_nonzero(lit[band.partials]):
                continue
            weights = (band.weights * starts[..., band.partials])[:, None]
            for channel, levels in enumerate(by_row):
                turned = band.turns[..., :edges] * levels.take(self._rows[band.partials], axis=0)
                parts[channel, :, :, band.bins] += weights @ turned
        # A sine at phase a is the real part of sin(a) - i cos(a).
        spectra = np.empty((channels, edges, parts.shape[3]), np.complex64)
        spectra.real = (parts[:, 1, 0] + parts[:, 0, 1]).transpose(0, 2, 1)
        spectra.imag = (parts[:, 1, 1] - parts[:, 0, 0]).transpose(0, 2, 1)
        # What spread below 0 or past the Nyquist bin comes back mirrored.
        below, above = spectra[..., margin::-1].conj(), spectra[..., : top + margin - 1 : -1].conj()
        spectra = spectra[..., margin:-margin]
        spectra[..., : margin + 1] += below
        spectra[..., -margin - 1 :] += above
        return spectra
