"""A recording taken apart into sinusoids, transients and background, which sum to it."""

from typing import NamedTuple

import numpy as np

from ..job import Progress, no_progress
from .background import Background, equal_power_rise
from .oscillators import resynthesise
from .settings import MIN_BACKGROUND_SECONDS, AnalysisSettings
from .tracks import Tracks, find_tracks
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
    transients = np.zeros_like(samples)
    if settings.find_transients:
        band = (sample_rate, settings.low_hz, settings.high_hz)
        inside = band_limited(residue, *band)
        found = find_transients(inside, sample_rate, settings, recording=band_limited(samples, *band))
        transients = inside - fill_holes(
            inside, sample_rate, found, lambda share: progress(0.7 + 0.3 * share)
        )
    return Separation(sample_rate, tracks, found, sines, transients, residue - transients)


def fill_holes(
    samples: np.ndarray, sample_rate: int, holes: list[Transient], progress: Progress = no_progress
) -> np.ndarray:
    """`samples` with each hole replaced by sound learned from the nearest stretches that have no hole."""
    fade = round(_HOLE_FADE_SECONDS * sample_rate)
    rise = equal_power_rise(fade)[:, None]
    is_clean = np.ones(len(samples), dtype=bool)
    for onset, end in holes:
        # The margin takes in the faint start of an attack.
        is_clean[max(onset - fade, 0) : end] = False
    edges = np.flatnonzero(np.diff(is_clean, prepend=True, append=True)).reshape(-1, 2)
    clean, clean_before = spliced(samples, edges, rise)

    filled = np.pad(samples, ((fade, fade), (0, 0)))
    wanted = round(_NEIGHBOURHOOD_SECONDS * sample_rate)
    for index, (start, end) in enumerate(edges):
        first = max(min(clean_before[index] - wanted // 2, len(clean) - wanted), 0)
        hole = filled[start : end + 2 * fade]
        if len(clean) >= MIN_BACKGROUND_SECONDS * sample_rate:
            patch = Background(clean[first : first + wanted], sample_rate).take(len(hole), seed=index)
        else:
            patch = np.zeros_like(hole)
        patch[:fade] = patch[:fade] * rise + hole[:fade] * rise[::-1]
        patch[-fade:] = patch[-fade:] * rise[::-1] + hole[-fade:] * rise
        hole[:] = patch
        progress((index + 1) / len(edges))
    return filled[fade:-fade]


def spliced(samples: np.ndarray, holes: np.ndarray, rise: np.ndarray) -> tuple[np.ndarray, list[int]]:
    """The stretches between `holes` faded into one sound, and how much of it comes before each hole."""
    fade = len(rise)
    joined = np.zeros_like(samples)
    length, lengths = 0, []
    for start, end in np.concatenate([[0], holes.ravel(), [len(samples)]]).reshape(-1, 2):
        if end - start >= 2 * fade:
            stretch = samples[start:end].copy()
            if length:
                length -= fade
                stretch[:fade] = stretch[:fade] * rise + joined[length : length + fade] * rise[::-1]
            joined[length : length + len(stretch)] = stretch
            length += len(stretch)
        lengths.append(length)
    return joined[:length], lengths
