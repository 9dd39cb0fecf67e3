"""A recording taken apart into sinusoids, transients and background, which sum to it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..job import Progress, no_progress
from .background import Background, equal_power_rise
from .oscillators import resynthesise
from .settings import MIN_BACKGROUND_SECONDS, AnalysisSettings
from .tracking import find_tracks
from .tracks import Tracks
from .transients import Transient, band_limited, find_transients

_HOLE_FADE_SECONDS = 0.008
_NEIGHBOURHOOD_SECONDS = 0.6


class Separation(NamedTuple):
    """The stems are (frames, channels), like the recording."""

    sample_rate: int
    tracks: Tracks
    found_transients: list[Transient]
    sines: np.ndarray
    transients: np.ndarray
    background: np.ndarray

    @property
    def onset_seconds(self) -> list[float]:
        return [transient.onset / self.sample_rate for transient in self.found_transients]


def separate(
    samples: np.ndarray, sample_rate: int, settings: AnalysisSettings, progress: Progress = no_progress
) -> Separation:
    """Take out the sinusoids, then the transients. What lies outside the settings' band stays background."""
    tracks = find_tracks(
        samples if settings.find_sines else np.zeros_like(samples[:1]), sample_rate, settings
    )
    progress(0.4)
    sines = resynthesise(tracks, len(samples))
    residue = samples - sines
    progress(0.6)
    found: list[Transient] = []
    # Unlike zeros_like, this takes no memory where nothing is written.
    transients = np.zeros(samples.shape, dtype=np.float32)
    if settings.find_transients:
        band = (sample_rate, settings.low_hz, settings.high_hz)
        inside = band_limited(residue, *band)
        found = find_transients(inside, sample_rate, settings, recording=band_limited(samples, *band))
        for start, patch in _patches(inside, sample_rate, found):
            transients[start : start + len(patch)] += inside[start : start + len(patch)] - patch
            progress(0.7 + 0.3 * start / len(samples))
        residue -= transients
    return Separation(sample_rate, tracks, found, sines, transients, residue)


def _patches(
    samples: np.ndarray, sample_rate: int, found: list[Transient]
) -> Iterator[tuple[int, np.ndarray]]:
    """For each hole, where it starts and sound for it that is learned from the nearest clean stretches."""
    fade = round(_HOLE_FADE_SECONDS * sample_rate)
    rise = equal_power_rise(fade)[:, None]
    spans: list[list[int]] = []
    for onset, end in found:
        # The margin takes in the faint start of an attack. Holes whose fades would meet are one.
        if spans and onset - fade < spans[-1][1] + 2 * fade:
            spans[-1][1] = end
        else:
            spans.append([max(onset - fade, 0), end])
    holes = np.array(spans, dtype=int).reshape(-1, 2)
    corners = np.concatenate([[0], holes.ravel(), [len(samples)]])
    usable = np.maximum(np.diff(corners) - fade, 0) * (np.arange(len(corners) - 1) % 2 == 0)
    clean_before, wanted = np.append(0, np.cumsum(usable)), _NEIGHBOURHOOD_SECONDS * sample_rate
    for index, (start, end) in enumerate(spans):
        reached = max(min(clean_before[2 * index + 1] - wanted / 2, clean_before[-1] - wanted), 0)
        first, last = np.interp([reached, reached + wanted], clean_before, corners).astype(int)
        near = holes[(holes[:, 1] > first) & (holes[:, 0] < last)].clip(first, last)
        clean = spliced(samples[first:last], near - first, rise)
        length = end - start + 2 * fade
        if len(clean) >= MIN_BACKGROUND_SECONDS * sample_rate:
            patch = Background(clean, sample_rate).take(length, seed=index)
        else:
            patch = np.zeros((length, samples.shape[1]), dtype=np.float32)
        before, after = max(fade - start, 0), max(end + fade - len(samples), 0)
        hole = np.pad(samples[start - fade + before : end + fade], ((before, after), (0, 0)))
        patch[:fade] = patch[:fade] * rise + hole[:fade] * rise[::-1]
        patch[-fade:] = patch[-fade:] * rise[::-1] + hole[-fade:] * rise
        yield start - fade + before, patch[before : length - after]


def spliced(samples: np.ndarray, holes: np.ndarray, rise: np.ndarray) -> np.ndarray:
    """The stretches between `holes` faded into one sound."""
    fade = len(rise)
    joined, length = np.empty_like(samples), 0
    for start, end in np.concatenate([[0], holes.ravel(), [len(samples)]]).reshape(-1, 2):
        if end - start >= 2 * fade:
            stretch = samples[start:end].copy()
            if length:
                length -= fade
                stretch[:fade] = stretch[:fade] * rise + joined[length : length + fade] * rise[::-1]
            joined[length : length + len(stretch)] = stretch
            length += len(stretch)
    return joined[:length]
