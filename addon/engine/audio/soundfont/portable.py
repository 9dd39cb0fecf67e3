"""Plays a preset through midirenderer, which ships as a wheel and needs no system library.

It turns a whole MIDI file into a whole 16-bit WAV. So the notes go to it a passage at a time, which keeps
memory flat, and each passage is played as loud as it can be without clipping, which keeps the noise down.
"""

import math
import struct
from collections.abc import Iterator, Sequence

import numpy as np

from ...score.model import TimedNote
from ..blocks import Sound, decibels_to_gain
from ..controls import Control
from .events import STEP_FRAMES, Event, key_of, midi_events
from .excerpt import Excerpt
from .font import Preset, SoundFont

SAMPLE_RATE = 48000
MAX_NOTE_SECONDS = 120
"""A note held longer is struck again."""
_LATENCY_FRAMES = 16
_GAIN = 2.33
"""Makes it as loud as the other engine."""
_PASSAGE_SECONDS = 45
_MAX_HELD_NOTES = 24
"""The engine has 64 voices, and a note often takes two."""
_MAX_RING_SECONDS = 8
_FADE_FRAMES = 2400
_FULL_SCALE = 32767
_WAV_HEADER_BYTES = 44
_RETRY_DB = 9
_LOWEST_BOOST_DB = -60


def portable_sounds(
    font: SoundFont, preset: Preset, notes: Sequence[TimedNote], controls: Sequence[Control]
) -> Iterator[Sound]:
    """The sound of `notes` at SAMPLE_RATE, in passages that overlap."""
    origin_frame = round(notes[0].start_seconds * SAMPLE_RATE)
    # Nothing is loaded until the first note is due.
    yield Sound(origin_frame - _LATENCY_FRAMES, [])
    excerpt = Excerpt(font, preset, {(key_of(note), min(max(note.velocity, 1), 127)) for note in notes})
    if excerpt.is_silent:
        return
    ring_seconds = min(excerpt.release_seconds, _MAX_RING_SECONDS) + _FADE_FRAMES / SAMPLE_RATE
    for passage in _passages(notes, ring_seconds):
        first_frame = round(passage[0].start_seconds * SAMPLE_RATE)
        yield Sound(first_frame - _LATENCY_FRAMES, [])
        end_seconds = max(note.start_seconds + note.length_seconds for note in passage) + ring_seconds
        last_step = math.ceil((end_seconds * SAMPLE_RATE - first_frame) / STEP_FRAMES)
        events = [
            event
            for event in midi_events(passage, controls, SAMPLE_RATE, first_frame)
            if event.step < last_step
        ]
        midi = _midi_file(events, last_step)
        for boost_db in range(_likely_headroom_db(passage), _LOWEST_BOOST_DB, -_RETRY_DB):
            samples = _render(font, excerpt.to_bytes(boost_db), midi)
            if samples.min() > -_FULL_SCALE and samples.max() < _FULL_SCALE:
                break
        ending = samples[-_FADE_FRAMES:] * np.linspace(1, 0, _FADE_FRAMES, dtype=np.float32)[:, None]
        gain = _GAIN / _FULL_SCALE / decibels_to_gain(boost_db)
        yield Sound(first_frame - _LATENCY_FRAMES, [samples[:-_FADE_FRAMES], ending], gain)


def _passages(notes: Sequence[TimedNote], ring_seconds: float) -> Iterator[list[TimedNote]]:
    pieces = sorted(
        note._replace(
            start_seconds=note.start_seconds + offset,
            length_seconds=min(note.length_seconds - offset, MAX_NOTE_SECONDS),
        )
        for note in notes
        for offset in range(0, max(math.ceil(note.length_seconds), 1), MAX_NOTE_SECONDS)
    )
    passage: list[TimedNote] = []
    ends: list[float] = []
    for note in pieces:
        is_after_silence = bool(ends) and note.start_seconds > max(ends) + ring_seconds
        ends = [end for end in ends if end > note.start_seconds]
        if passage and (
            is_after_silence
            or len(ends) >= _MAX_HELD_NOTES
            or note.start_seconds > passage[0].start_seconds + _PASSAGE_SECONDS
        ):
            yield passage
            passage, ends = [], []
        passage.append(note)
        ends.append(note.start_seconds + note.length_seconds)
    yield passage


def _likely_headroom_db(notes: Sequence[TimedNote]) -> int:
    """From the power of the loudest notes that are held together."""
    changes = sorted(
        (seconds, sign * (max(note.velocity, 1) / 127) ** 4)
        for note in notes
        for seconds, sign in ((note.start_seconds, 1), (note.start_seconds + note.length_seconds + 0.1, -1))
    )
    return min(round(-10 * math.log10(np.cumsum([change for _, change in changes]).max())) + 3, 48)


def _midi_file(events: list[Event], last_step: int) -> bytes:
    """Two ticks make a step. Each event comes a tick early, or rounding could make it a step late."""
    track, now = bytearray(), 0
    messages = [
        (event.step, bytes([event.kind | event.channel, event.first, event.second])) for event in events
    ]
    for step, message in [*messages, (last_step, b"\xff\x2f\x00")]:
        wait = max(2 * step - 1, 0) - now
        now += wait
        track += bytes([wait >> 14 & 127 | 128, wait >> 7 & 127 | 128, wait & 127]) + message
    ticks_a_beat = SAMPLE_RATE // STEP_FRAMES  # at the default of two beats a second
    return struct.pack(">4sI3H4sI", b"MThd", 6, 0, 1, ticks_a_beat, b"MTrk", len(track)) + track


def _render(font: SoundFont, font_bytes: bytes, midi: bytes) -> np.ndarray:
    import midirenderer

    try:
        wav = midirenderer.render_wave_from(font_bytes, midi)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a Rust panic is no Exception
        raise font.damaged(f"it cannot be played ({error})") from None
    return np.frombuffer(wav, dtype="<i2", offset=_WAV_HEADER_BYTES).reshape(-1, 2)
