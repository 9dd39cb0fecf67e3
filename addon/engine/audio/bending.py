"""Pitch bend for tones that are made whole: a note starts at its bent pitch, then speeds up or slows down."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain

import numpy as np

from ..score.model import TimedNote
from .blocks import Sound

_MAX_BENT_SECONDS = 60
"""A note that is bent while it sounds is held whole in memory, so it is let go here."""


def bent_sounds(
    play: Callable[[Sequence[TimedNote]], Iterator[list[Sound]]],
    notes: Sequence[TimedNote],
    bends: Sequence[tuple[float, float]],
    sample_rate: int,
) -> Iterator[Sound]:
    """`notes` under `bends`, which are steps of (seconds, semitones). `play` gives each note's layers."""
    if not bends:
        yield from chain.from_iterable(play(notes))
        return
    step_seconds, semitones = np.array([(-np.inf, 0.0), *bends]).T
    warps: list[tuple[np.ndarray, np.ndarray] | None] = []
    unbent = []
    for note in notes:
        first = np.searchsorted(step_seconds, note.start_seconds, side="right") - 1
        end_seconds = note.start_seconds + min(note.length_seconds, _MAX_BENT_SECONDS)
        last = max(np.searchsorted(step_seconds, end_seconds), first + 1)
        speeds = 2 ** ((semitones[first:last] - semitones[first]) / 12)
        note = note._replace(pitch=min(max(note.pitch + float(semitones[first]), 0), 127))
        if np.all(speeds == 1):
            warps.append(None)
        else:
            corners = np.array([note.start_seconds, *step_seconds[first + 1 : last], end_seconds])
            note = note._replace(length_seconds=float(np.diff(corners) @ speeds))
            warps.append(((corners[:-1] - note.start_seconds) * sample_rate, speeds))
        unbent.append(note)
    for layers, warp in zip(play(unbent), warps, strict=True):
        for sound in layers:
            yield (
                sound if warp is None else sound._replace(parts=[_warped(np.concatenate(sound.parts), *warp)])
            )


def _warped(samples: np.ndarray, step_frames: np.ndarray, speeds: np.ndarray) -> np.ndarray:
    from scipy.ndimage import map_coordinates

    positions = np.concatenate([[0], np.cumsum(np.diff(step_frames) * speeds[:-1])])
    frames = step_frames[-1] + (len(samples) - positions[-1]) / speeds[-1]
    if frames > step_frames[-1]:
        step_frames, positions = np.append(step_frames, frames), np.append(positions, len(samples))
    read_at = np.interp(
        np.arange(int(np.interp(len(samples), positions, step_frames))), step_frames, positions
    )
    return np.array([map_coordinates(channel, [read_at], order=3) for channel in samples.T]).T
