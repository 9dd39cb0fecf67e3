"""Plays a preset through midirenderer, which ships as a wheel and needs no system library.

It turns a whole MIDI file into a whole 16-bit WAV, with 64 voices, and pays for a reverb all the while. So
it is asked only for each key's tone, once, held and at full level. Velocity and release are gains, which
are applied here. Notes then fall on their own samples, any number sound at once, and soft ones lose no bits.
"""

import math
import struct
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...score.model import TimedNote
from ..blocks import Sound, cross_fade, decibels_to_gain, soften_attack
from ..files import resample
from ..tones import ToneCache
from .events import CONTROLLER, DRY_AND_LOUD, MAX_RING_SECONDS, NOTE_ON, key_of, velocity_of
from .excerpt import excerpt, unpack_sample
from .font import Preset, SoundFont
from .lead_in import MAX_LEAD_IN_SECONDS, PROBE_SECONDS, lead_in_frames
from .regions import Generator, Keyboard

_ENGINE_RATE = 48000
_VOICES = 64
_TICKS_A_SECOND = 200
_GAIN = 1.165
"""Makes it as loud as the other engine."""
_FULL_SCALE = 32767
_WAV_HEADER_BYTES = 44
_CUTS_DB = range(0, 49, 12)
"""A tone that clips is played again, softer."""
_CENTIBELS_A_DECIBEL = 25
"""Players follow the E-mu hardware, which applies only 0.4 of the attenuation that a font states."""
_RISE_FRAMES = 16
_SHORTEST_SECONDS = 0.01
_CHOKE_SECONDS = 0.3
_RELEASE_DB, _HEARD_RELEASE_DB = 96, 72
_WHEEL_STEPS, _CENTS_A_WHEEL_STEP = 5, 10


class _Tone(NamedTuple):
    """The regions that one key sounds and that die away alike."""

    region_numbers: tuple[int, ...]
    release_seconds: float
    key: int
    cents: int
    vibrato_cents: int


class PortablePlayer:
    def __init__(
        self, font: SoundFont, preset: Preset, wheel: list[tuple[float, float]], rate: int, cache: ToneCache
    ) -> None:
        """`wheel` holds the steps of the modulation wheel. A note keeps the vibrato that it starts with."""
        self._font, self._preset, self._rate, self._cache = font, preset, rate, cache
        self._keyboard = Keyboard(font, preset)
        self._regions = self._keyboard.regions
        self._wheel = [(-math.inf, 0.0), *wheel]

    def sounds(self, notes: Sequence[TimedNote]) -> Iterator[list[Sound]]:
        """The layers of each of `notes`, which are in order of their starts."""
        tones = [self._tones(note) for note in notes]
        plans = [
            [(tone, *self._span(tone, note.length_seconds, choke_seconds)) for tone in own_tones]
            for note, own_tones, choke_seconds in zip(notes, tones, self._chokes(notes, tones), strict=True)
        ]
        longest: dict[_Tone, int] = defaultdict(int)
        for tone, held, release_seconds in chain.from_iterable(plans):
            longest[tone] = max(longest[tone], held + _release_frames(release_seconds, self._rate))
        for note, plan in zip(notes, plans, strict=True):
            first_frame, gain = round(note.start_seconds * self._rate), (velocity_of(note) / 127) ** 2
            layers = []
            for tone, held, release_seconds in plan:
                frames = min(longest[tone], 2 * MAX_RING_SECONDS * self._rate)
                samples = self._cache.tone((self._preset, tone, frames), self._render, tone, frames)
                release = self._cache.tone(release_seconds, _release_curve, release_seconds, self._rate)
                if len(samples) >= frames and held + len(release) > frames:
                    parts = _prolonged(samples[:frames], held, release)
                else:
                    ending = samples[held : held + len(release)]
                    parts = [samples[:held], ending * release[: len(ending)]]
                layers.append(Sound(first_frame, parts, gain))
            yield layers

    def _tones(self, note: TimedNote) -> list[_Tone]:
        key = key_of(note)
        by_release = defaultdict(list)
        for number in self._keyboard.answering(key, velocity_of(note)):
            by_release[self._regions[number].release_seconds].append(number)
        wheel = self._wheel[bisect_right(self._wheel, (note.start_seconds, math.inf)) - 1][1]
        tuning = (key, round(100 * (note.pitch - key)), round(wheel * _WHEEL_STEPS) * _CENTS_A_WHEEL_STEP)
        return [_Tone(tuple(numbers[:_VOICES]), seconds, *tuning) for seconds, numbers in by_release.items()]

    def _chokes(self, notes: Sequence[TimedNote], tones: list[list[_Tone]]) -> list[float]:
        """How soon each note is stopped by the next of its exclusive class, as an open hi-hat is."""
        next_starts: dict[int, float] = {}
        chokes = []
        for note, own_tones in zip(reversed(notes), reversed(tones), strict=True):
            numbers = (number for tone in own_tones for number in tone.region_numbers)
            group = max(
                (self._regions[number].zone.get(Generator.EXCLUSIVE_CLASS, 0) for number in numbers),
                default=0,
            )
            chokes.append(next_starts.get(group, math.inf) - note.start_seconds)
            if group:
                next_starts[group] = note.start_seconds
        return chokes[::-1]

    def _span(self, tone: _Tone, length_seconds: float, choke_seconds: float) -> tuple[int, float]:
        """The frames for which a tone is held, and its release time."""
        held_seconds = max(length_seconds, _SHORTEST_SECONDS)
        # Only a tone that would still be loud needs stopping.
        if choke_seconds < held_seconds + tone.release_seconds / 4:
            return round(choke_seconds * self._rate), min(_CHOKE_SECONDS, tone.release_seconds)
        return round(held_seconds * self._rate), tone.release_seconds

    def _sample(self, index: int) -> np.ndarray:
        return self._cache.tone((self._font, index), unpack_sample, self._font, index)

    def _render(self, tone: _Tone, frames: int) -> np.ndarray:
        """At least `frames` of a tone, unless its samples run out sooner."""
        regions = [
            self._regions[number]
            .prompt()
            .plus(Generator.FINE_TUNE, tone.cents)
            .plus(Generator.VIBRATO_CENTS, tone.vibrato_cents)
            for number in tone.region_numbers
        ]
        own_seconds = max(
            region.longest_seconds(self._font.sample(index), len(self._sample(index)), tone.key)
            for region in regions
            for index in [region.sample_index]
        )
        midi = _one_note(
            tone.key, min(max(frames / self._rate + MAX_LEAD_IN_SECONDS, PROBE_SECONDS), own_seconds)
        )
        for cut_db in _CUTS_DB:
            quieter = [
                region.plus(Generator.ATTENUATION, cut_db * _CENTIBELS_A_DECIBEL) for region in regions
            ]
            pcm = _play(self._font, excerpt(self._font, quieter, self._sample), midi)
            if pcm.min() > -_FULL_SCALE and pcm.max() < _FULL_SCALE:
                break
        pcm = pcm[max(lead_in_frames(pcm, _ENGINE_RATE) - _RISE_FRAMES, 0) :]
        samples = np.multiply(pcm, np.float32(_GAIN * decibels_to_gain(cut_db) / _FULL_SCALE), order="F")
        return soften_attack(
            resample(samples, _ENGINE_RATE, self._rate), _RISE_FRAMES / _ENGINE_RATE, self._rate
        )


def _release_frames(release_seconds: float, sample_rate: int) -> int:
    return round(min(release_seconds * _HEARD_RELEASE_DB / _RELEASE_DB, MAX_RING_SECONDS) * sample_rate)


def _release_curve(release_seconds: float, sample_rate: int) -> np.ndarray:
    """Falls evenly in decibels, and lands on 0."""
    frames = _release_frames(release_seconds, sample_rate)
    curve = 10 ** (np.arange(frames) * (-_RELEASE_DB / 20 / release_seconds / sample_rate))
    return (curve * np.minimum(np.linspace(10, 0, frames), 1)).astype(np.float32)[:, None]


def _prolonged(samples: np.ndarray, held: int, release: np.ndarray) -> list[np.ndarray]:
    """The parts of a note that outlasts its tone, whose second half goes round and round."""
    half, seam = len(samples) // 2, len(samples) // 200
    cycle = samples[half:].copy(order="F")
    cycle[-seam:] = cross_fade(cycle[-seam:], samples[half - seam : half])
    repeats, offset = divmod(held - half, len(cycle))
    ending = np.roll(cycle, -offset, axis=0)[: len(release)] * release
    return [samples[:half], *[cycle] * repeats, cycle[:offset], ending]


def _one_note(key: int, seconds: float) -> bytes:
    """A MIDI file in which `key` is held at full velocity."""
    ticks = math.ceil(seconds * _TICKS_A_SECOND) + 1
    messages = [*((CONTROLLER, *message) for message in DRY_AND_LOUD), (NOTE_ON, key, 127)]
    track = b"".join(bytes([0, *message]) for message in messages)
    track += bytes([ticks >> 7 | 128, ticks & 127]) + b"\xff\x2f\x00"
    return struct.pack(">4sI3H4sI", b"MThd", 6, 0, 1, _TICKS_A_SECOND // 2, b"MTrk", len(track)) + track


def _play(font: SoundFont, font_bytes: bytes, midi: bytes) -> np.ndarray:
    import midirenderer

    try:
        wav = midirenderer.render_wave_from(font_bytes, midi)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a Rust panic is no Exception
        raise font.damaged(f"it cannot be played ({error})") from None
    return np.frombuffer(wav, dtype="<i2", offset=_WAV_HEADER_BYTES).reshape(-1, 2)
