"""Tracks brought closer to their tones than the peaks of single frames are."""

import numpy as np

from .peaks import HOPS_PER_WINDOW, mean_power, unit_phasor
from .tracks import Tracks

_SMOOTHING_FRAMES = (HOPS_PER_WINDOW, 3 * HOPS_PER_WINDOW, 9 * HOPS_PER_WINDOW)
_SHARPENING = np.float32(0.5)
_TINY = 1e-20


def sharpened(tracks: Tracks) -> Tracks:
    """A frame averages a tone's swells and glides over its length. This takes some of that blur back."""
    angle = tracks.hz * (2 * np.pi * tracks.frame_seconds) % (2 * np.pi)
    turn, amplitude = unit_phasor(angle.astype(np.float32))[:, None], tracks.amplitude
    bend = np.roll(amplitude, -1, axis=0) * turn.conj() + np.roll(amplitude, 1, axis=0) * turn - 2 * amplitude
    is_heard = amplitude.any(axis=1)
    is_inner = is_heard & np.roll(is_heard, 1) & np.roll(is_heard, -1)
    is_inner[tracks.firsts] = is_inner[tracks.firsts - 1] = False
    return tracks._replace(amplitude=amplitude - bend * (is_inner * _SHARPENING)[:, None])


def without_noise(tracks: Tracks, noise_power: np.ndarray) -> Tracks:
    """Smooth out of each track whatever wobble the noise around it explains, and leave the rest.

    A peak holds the noise of its own band too. This hands that noise back to the background.
    """
    first = np.repeat(tracks.firsts, tracks.lengths)
    after = first + np.repeat(tracks.lengths, tracks.lengths)
    row = np.arange(len(first))

    def mean_around(values: np.ndarray, reach: int) -> np.ndarray:
        sums = np.cumsum(np.insert(values, 0, 0, axis=0), axis=0, dtype=np.result_type(values, np.float64))
        low, high = np.maximum(row - reach, first), np.minimum(row + reach + 1, after)
        return ((sums[high] - sums[low]).T / (high - low)).T

    trust = tracks.power / (noise_power + _TINY) + _TINY
    mean_hz = np.add.reduceat(trust * tracks.hz, tracks.firsts) / np.add.reduceat(trust, tracks.firsts)
    turns = np.repeat(mean_hz, tracks.lengths) * tracks.frame * tracks.frame_seconds
    carrier = np.exp(2j * np.pi * turns)[:, None]
    fine = tracks.amplitude / carrier
    kept = np.zeros_like(fine)
    for reach in _SMOOTHING_FRAMES:
        smooth = mean_around(fine, reach)
        wobble = fine - smooth
        wobble_power = mean_around(mean_power(wobble), reach)
        explained = mean_around(noise_power, reach) * (2 * _SMOOTHING_FRAMES[0] / reach)
        kept += wobble * np.clip(1 - explained / (np.abs(wobble_power) + _TINY), 0, 1)[:, None]
        fine = smooth
    return tracks._replace(amplitude=((fine + kept) * carrier).astype(np.complex64))
