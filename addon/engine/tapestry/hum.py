"""Steady tones in a background, like hum and fans. Shuffling would chop them, so they run on apart."""

from typing import NamedTuple

import numpy as np

from .oscillators import overlap_add
from .peaks import hann, unit_phasor

_MAX_TONES = 24
_MIN_SECONDS = 0.5
_PROMINENCE = 10 ** (20 / 20)
_NEIGHBOUR_BINS = 64
_MIN_HZ = 20.0
_PARTS = 4
_MIN_STEADINESS = 0.8
_HOP = 1024


class Hum(NamedTuple):
    radians: np.ndarray
    """Of each tone, a sample."""
    amplitude: np.ndarray
    """Complex, (tones, channels), at sample 0."""

    def sound(self, first: int, samples: int) -> np.ndarray:
        """(channels, samples), from sample `first` on."""
        frames = samples // _HOP + 2
        phasors = np.exp(1j * np.outer(first + _HOP * np.arange(frames), self.radians))
        amplitude = (phasors[:, :, None] * self.amplitude).reshape(-1, self.amplitude.shape[1])
        frame = np.arange(frames).repeat(len(self.radians))
        return overlap_add(frame, np.tile(self.radians, frames), amplitude, frames, _HOP)[
            :, _HOP : _HOP + samples
        ]


def find_hum(sound: np.ndarray, sample_rate: int, is_heard: np.ndarray | None = None) -> Hum:
    """The tones that keep their level and pitch all through `sound`, which is (channels, samples).

    Given `is_heard`, only those samples count.
    """
    from scipy import fft

    length = sound.shape[1]
    radians, amplitudes = [], []
    heard = np.arange(length) if is_heard is None else np.flatnonzero(is_heard)
    if len(heard) >= _MIN_SECONDS * sample_rate:
        window = np.zeros(length, dtype=np.float32)
        window[heard] = hann(len(heard))
        weights, sound_heard = window[heard], sound[:, heard]
        size = fft.next_fast_len(2 * length, real=True)
        magnitude = np.linalg.norm(fft.rfft(sound * window, size), axis=0) + 1e-20
        for index in _prominent_bins(magnitude, round(_MIN_HZ * size / sample_rate)):
            below, top, above = np.log(magnitude[index - 1 : index + 2].astype(float))
            speed = 2 * np.pi * (index + (above - below) / (2 * (2 * top - below - above) + 1e-20)) / size
            carrier = unit_phasor((-speed * heard % (2 * np.pi)).astype(np.float32))
            still = sound_heard * carrier
            parts = np.array([2 * part.mean(axis=1) for part in np.array_split(still, _PARTS, axis=1)])
            if np.linalg.norm(parts.mean(axis=0)) > _MIN_STEADINESS * np.linalg.norm(parts, axis=1).max():
                radians.append(speed)
                amplitudes.append(2 * (still * weights).sum(axis=1) / weights.sum(dtype=float))
                # Taken out, or the echoes that gaps give a tone in the spectrum would count it again.
                sound_heard = sound_heard - (amplitudes[-1][:, None] * carrier.conj()).real.astype(np.float32)
    return Hum(np.array(radians), np.array(amplitudes).reshape(len(radians), len(sound)))


def _prominent_bins(magnitude: np.ndarray, lowest: int) -> np.ndarray:
    bands = magnitude[: len(magnitude) // _NEIGHBOUR_BINS * _NEIGHBOUR_BINS].reshape(-1, _NEIGHBOUR_BINS)
    floor = np.median(bands, axis=1).repeat(_NEIGHBOUR_BINS)
    index = np.flatnonzero(bands.ravel() > np.maximum(_PROMINENCE * floor, 1e-4 * magnitude.max()))
    index = index[(index >= max(lowest, 8)) & (index < len(magnitude) - 8)]
    index = index[magnitude[index] == magnitude[index[:, None] + np.arange(-8, 9)].max(axis=1)]
    return index[np.argsort(-magnitude[index])[:_MAX_TONES]]
