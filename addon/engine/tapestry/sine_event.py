"""A sinusoidal event, played at any pitch and speed, both of which may change as it sounds."""

from collections.abc import Callable

import numpy as np

from .oscillators import overlap_add
from .peaks import unit_phasor
from .tracks import Tracks, ranges

_HOP = 128
_ATTACK_FRAMES = 24
_TOP_SHARE = 0.98  # of the highest frequency that the sample rate holds

OfTime = Callable[[np.ndarray], np.ndarray]
"""A quantity at each of some times, which are in seconds from the start of the sound."""


class SineEvent:
    """Tracks made ready to be read between their frames. Each has a silent point added at both ends."""

    def __init__(self, tracks: Tracks) -> None:
        self.frame_seconds = tracks.frame_seconds
        self.lengths = tracks.lengths + 2
        self.firsts = np.cumsum(self.lengths) - self.lengths
        self.starts = tracks.frame[tracks.firsts] - 1
        self.seconds = float((self.starts + self.lengths - 1).max() * self.frame_seconds)
        inner = ranges(np.full(len(self.lengths), -1), self.lengths)
        kept = np.clip(inner, 0, np.repeat(tracks.lengths - 1, self.lengths))
        rows = kept + np.repeat(tracks.firsts, self.lengths)
        self.hz = tracks.hz[rows].astype(float)
        self.magnitude = np.abs(tracks.amplitude[rows]) * (inner == kept)[:, None]

        # What the measured phase adds to the integral of the frequency. With it, an event that is played as
        # it is has the waveform and the stereo image of the recording.
        steps = np.pi * self.frame_seconds * (self.hz + np.roll(self.hz, 1))
        integral = _sums_within(steps, self.firsts, self.lengths)
        extra = np.angle(tracks.amplitude[rows]) - integral[:, None]
        measured = np.where(self.magnitude.any(axis=1), np.arange(len(rows)), 0)
        measured[self.firsts] = self.firsts + 1
        extra = np.unwrap(extra[np.maximum.accumulate(measured)], axis=0)
        self.first_phase = extra[self.firsts] % (2 * np.pi)
        self.drift = (extra - np.repeat(extra[self.firsts], self.lengths, axis=0)).astype(np.float32)


def _sums_within(steps: np.ndarray, firsts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Running sums that start again from 0 at each of `firsts`."""
    sums = np.cumsum(steps)
    return sums - np.repeat(sums[firsts], lengths)


class SinePlayer:
    """One playing of an event. `place_at` gives the seconds of the event reached; `ratio_at` scales pitch."""

    def __init__(self, event: SineEvent, sample_rate: int, place_at: OfTime, ratio_at: OfTime) -> None:
        self._event, self._sample_rate = event, sample_rate
        self._place_at, self._ratio_at = place_at, ratio_at
        self._phases = np.full(len(event.lengths), np.nan)
        start = np.array([0, _HOP / sample_rate])
        # Hurried through, the drift would be heard as noise, so it shrinks with the number of cycles played.
        self._drift_share = min(1.0, ratio_at(start)[0] * start[1] / np.diff(place_at(start))[0])

    def sound(self, first: int, frames: int) -> np.ndarray:
        """(frames, channels) from frame `first` on. Spans that follow one another join without a seam."""
        event = self._event
        first_hop, skipped = divmod(first, _HOP)
        next_hop = (skipped + frames) // _HOP
        seconds = (first_hop + np.arange(next_hop + 2)) * (_HOP / self._sample_rate)
        place = self._place_at(seconds) / event.frame_seconds
        low = np.searchsorted(place, event.starts, side="right")
        counts = np.searchsorted(place, event.starts + event.lengths - 1) - low
        heard = np.flatnonzero(counts > 0)
        if not len(heard):
            return np.zeros((frames, event.magnitude.shape[1]), dtype=np.float32)
        counts = counts[heard]
        firsts = np.cumsum(counts) - counts
        hop, track = ranges(low[heard], counts), np.repeat(heard, counts)
        along = place[hop] - event.starts[track]
        before = np.minimum(along.astype(int), event.lengths[track] - 2)
        row, share = event.firsts[track] + before, (along - before).astype(np.float32)

        def between(values: np.ndarray) -> np.ndarray:
            return values[row] + ((values[row + 1] - values[row]).T * share).T

        radians = between(event.hz) * (self._ratio_at(seconds) * (2 * np.pi / self._sample_rate))[hop]
        hops_in = along[firsts] / np.diff(place, append=2 * place[-1] - place[-2])[hop[firsts]]
        opening = np.where(
            np.isnan(self._phases[heard]), radians[firsts] * hops_in * _HOP, self._phases[heard]
        )
        phase = _sums_within((radians + np.roll(radians, 1)) * (_HOP / 2), firsts, counts)
        phase = (phase + np.repeat(opening, counts)) % (2 * np.pi)
        self._phases[track[hop == next_hop]] = phase[hop == next_hop]

        angle = phase[:, None] + event.first_phase[track] + self._drift_share * between(event.drift)
        magnitude = between(event.magnitude) * (radians < _TOP_SHARE * np.pi)[:, None]
        sound = overlap_add(hop, radians, unit_phasor(angle.astype(np.float32)) * magnitude, len(place), _HOP)
        sound = sound[:, _HOP + skipped : _HOP + skipped + frames]
        if first < _ATTACK_FRAMES:
            attack = np.arange(first, min(_ATTACK_FRAMES, first + frames)) / _ATTACK_FRAMES
            sound[:, : len(attack)] *= attack
        return sound.T
