"""Filters on rows: harmonic roll-off, chord masks and the strongest notes (Lesbros, sections 2.1 and 2.2)."""

import numpy as np

from .progression import Change
from .scales import Scale
from .settings import Settings


def row_gains(scale: Scale, settings: Settings) -> np.ndarray:
    """The roll-off runs over each note's partials, or where notes have none, over the whole scale."""
    gains = (scale.hz >= settings.low_cut_hz).astype(np.float64)
    group = scale.harmonics if scale.harmonics > 1 else scale.rows
    if settings.roll_off == "linear":
        gains *= 1 - np.arange(scale.rows) % group / group
    elif settings.roll_off == "slope":
        octaves = np.log2(scale.hz / (scale.note_hz if scale.harmonics > 1 else scale.hz.min()))
        gains *= 10 ** (-settings.roll_off_db * np.maximum(octaves, 0) / 20)
    return gains.astype(np.float32)


def keep_strongest_notes(levels: np.ndarray, harmonics: int, count: int) -> None:
    """In each column of `levels`, silence all but the `count` strongest notes."""
    notes = levels.reshape(len(levels), -1, harmonics)
    if count < notes.shape[1]:
        weakest = np.argsort(-notes.sum(axis=2), axis=1, kind="stable")[:, count:]
        notes[np.arange(len(levels))[:, None], weakest] = 0


class Harmony:
    """How much each of the twelve pitch classes may sound, over time."""

    def __init__(self, changes: list[Change], crossfade_seconds: float) -> None:
        self._starts = np.array([seconds for seconds, _ in changes])
        self._chords = np.array([[index in classes for index in range(12)] for _, classes in changes], float)
        spans = np.diff(self._starts)[:, None] * self._chords[:-1]
        self._totals = np.concatenate([np.zeros((1, 12)), np.cumsum(spans, axis=0)])
        self._crossfade_seconds = crossfade_seconds

    def _index(self, seconds: np.ndarray) -> np.ndarray:
        return np.maximum(np.searchsorted(self._starts, seconds, side="right") - 1, 0)

    def _total(self, seconds: np.ndarray) -> np.ndarray:
        index = self._index(seconds)
        return self._totals[index] + self._chords[index] * (seconds - self._starts[index])[:, None]

    def weights(self, seconds: np.ndarray) -> np.ndarray:
        """(times, 12). A crossfade is the mean over a window, so that short chords blend too."""
        half = self._crossfade_seconds / 2
        if half < 1e-4:
            return self._chords[self._index(seconds)].astype(np.float32)
        means = (self._total(seconds + half) - self._total(seconds - half)) / (2 * half)
        return means.round(6).astype(np.float32)

    def nearest(self, seconds: np.ndarray, pitches: np.ndarray) -> np.ndarray:
        """(times, voices) `pitches`, each moved to the nearest note of its time's chord. NaN in a silence."""
        allowed = self._chords[self._index(seconds)][:, None] > 0
        moves = np.where(allowed, (np.arange(12) - pitches[..., None] + 6) % 12 - 6, np.inf)
        best = np.take_along_axis(moves, np.abs(moves).argmin(axis=2)[..., None], axis=2)[..., 0]
        return pitches + np.where(np.isfinite(best), best, np.nan)


def rows_by_pitch_class(scale: Scale, width_cents: float) -> np.ndarray:
    """(12, rows): 1 where a row's note lies within half the width of the pitch class."""
    cents = 100 * ((scale.note_pitches - np.arange(12)[:, None] + 6) % 12 - 6)
    return (np.abs(cents + 1e-4) <= width_cents / 2).astype(np.float32)
