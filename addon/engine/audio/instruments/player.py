"""Plays notes on the built-in instruments. A tone is computed once and shared by the notes that use it."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...score.model import DEFAULT_VELOCITY, DRUMS, TimedNote
from ..blocks import Sound
from ..catalog import CLICK
from ..tones import ToneCache
from .kit import HI_HAT_KEYS, KIT, kit_key
from .piano import piano
from .plucked import bass, pluck
from .strings import loop_frames, strings
from .struck import CLICK_SECONDS, bell, click, mallets

_FINE_STEP, _COARSE_STEP = 16, 32
"""Velocities that share a timbre. Fine gives each dynamic mark its own; coarse is for costly tones."""
_STROKES = 3
_CHOKE_SECONDS = 0.03


class Instrument(NamedTuple):
    tone: Callable[[float, float, int, int], np.ndarray]
    """From pitch, force (0 to 1), frames and sample rate."""
    release_seconds: float
    longest_seconds: float
    """A note held longer is let go here."""
    shortest_seconds: float
    loop_frames: Callable[[float, int], int] | None = None
    """For a tone that sustains: how soon it repeats, from pitch and sample rate."""


INSTRUMENTS = {
    "piano": Instrument(piano, 0.32, 24, 0.04),
    "mallets": Instrument(mallets, 0.7, 3, 0.3),
    "pluck": Instrument(pluck, 0.3, 10, 0.04),
    "strings": Instrument(strings, 0.6, math.inf, 0.06, loop_frames),
    "bass": Instrument(bass, 0.11, 12, 0.03),
    "bell": Instrument(bell, 3.0, 7, 0.8),
    CLICK: Instrument(click, CLICK_SECONDS / 2, CLICK_SECONDS / 2, CLICK_SECONDS / 2),
}


def velocity_gain(velocity: float) -> float:
    """A few voices at mf come to about -19 LUFS, which leaves the limiter nothing to do."""
    return 0.55 * (velocity / 100) ** 1.5


@lru_cache(maxsize=32)
def release_curve(frames: int) -> np.ndarray:
    """Leaves 1 level, falls as a damped string does, and lands on 0."""
    share = np.arange(1, frames + 1) / frames
    return (np.exp(-4.5 * share**2 / (share + 0.06)) * np.cos(share * np.pi / 2)).astype(np.float32)[:, None]


class BuiltInPlayer:
    def __init__(self, sample_rate: int, cache: ToneCache) -> None:
        self._sample_rate = sample_rate
        self._cache = cache

    def sounds(self, instrument: str, notes: Sequence[TimedNote]) -> Iterator[list[Sound]]:
        """The one layer of each of `notes`, which are in order of their starts."""
        return self._drum_sounds(notes) if instrument == DRUMS else self._pitched_sounds(instrument, notes)

    def _pitched_sounds(self, name: str, notes: Sequence[TimedNote]) -> Iterator[list[Sound]]:
        instrument = INSTRUMENTS[name]
        release = release_curve(int(instrument.release_seconds * self._sample_rate))
        step = _COARSE_STEP if instrument.loop_frames else _FINE_STEP
        keys = [(note.pitch, _force(note.velocity, step)) for note in notes]
        lengths = np.clip(
            [note.length_seconds for note in notes], instrument.shortest_seconds, instrument.longest_seconds
        )
        held_frames = (lengths * self._sample_rate).astype(int).tolist()
        longest = dict(sorted(zip(keys, held_frames, strict=True)))
        for note, key, held in zip(notes, keys, held_frames, strict=True):
            needed, loop, repeats = longest[key], 0, 0
            if instrument.loop_frames:
                loop = instrument.loop_frames(note.pitch, self._sample_rate)
                needed, repeats = min(needed, 2 * loop), max(held // loop - 1, 0)
            shape = (*key, needed + len(release), self._sample_rate)
            tone = self._cache.tone((name, *shape), instrument.tone, *shape)
            end = held - repeats * loop
            parts = (
                [tone[:loop], *[tone[loop : 2 * loop]] * repeats, tone[loop:end]] if repeats else [tone[:end]]
            )
            yield self._sound(note, [*parts, tone[end : end + len(release)] * release])

    def _drum_sounds(self, notes: Sequence[TimedNote]) -> Iterator[list[Sound]]:
        keys = [kit_key(note.pitch) for note in notes]
        hat_seconds = np.array(
            [note.start_seconds for note, key in zip(notes, keys, strict=True) if key in HI_HAT_KEYS]
        )
        release = release_curve(int(_CHOKE_SECONDS * self._sample_rate))
        played: Counter[int] = Counter()
        for note, key in zip(notes, keys, strict=True):
            force, stroke = _force(note.velocity, _COARSE_STEP), played[key] % _STROKES
            played[key] += 1
            tone = self._cache.tone(
                (DRUMS, key, force, stroke), KIT[key].sound, force, stroke, self._sample_rate
            )
            held = len(tone) - len(release)
            following = np.searchsorted(hat_seconds, note.start_seconds, side="right")
            if key in HI_HAT_KEYS and following < len(hat_seconds):
                held = min(held, round((hat_seconds[following] - note.start_seconds) * self._sample_rate))
            yield self._sound(note, [tone[:held], tone[held : held + len(release)] * release])

    def _sound(self, note: TimedNote, parts: list[np.ndarray]) -> list[Sound]:
        return [Sound(round(note.start_seconds * self._sample_rate), parts, velocity_gain(note.velocity))]


def _force(velocity: int, step: int) -> float:
    """Timbre moves in steps, so that tones can be shared. Level follows every step of velocity."""
    return max(DEFAULT_VELOCITY + round((velocity - DEFAULT_VELOCITY) / step) * step, _FINE_STEP) / 128
