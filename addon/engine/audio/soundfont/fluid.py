"""Plays a preset through libfluidsynth, where the system has it."""

import math
from collections.abc import Iterator, Sequence
from ctypes import c_int, c_void_p
from functools import cache
from types import SimpleNamespace

import numpy as np

from ...score.model import TimedNote
from ..blocks import BLOCK_FRAMES, Sound, silence
from ..controls import Control
from .events import (
    BEND,
    CHANNELS,
    MAX_RING_SECONDS,
    NOTE_OFF,
    NOTE_ON,
    STEP_FRAMES,
    Event,
    key_of,
    midi_events,
    velocity_of,
)
from .font import Preset, SoundFont
from .lead_in import MAX_LEAD_IN_SECONDS, PROBE_SECONDS, lead_in_frames
from .regions import Keyboard

SAMPLE_RATES = range(44100, 96001)
"""Below these a step is too long for a hit to stay within 1 ms. The library takes none above."""
_GAIN = 0.5
"""Makes a General MIDI font about as loud as the built-in instruments."""
_ALL_SOUND_OFF = 120
_LOG_LEVELS = range(5)
_SETTINGS = {
    "synth.reverb.active": 0,
    "synth.chorus.active": 0,
    "synth.dynamic-sample-loading": 1,
    "synth.lock-memory": 0,
    "synth.polyphony": 256,
}


@cache
def library() -> SimpleNamespace | None:
    """What is used of pyfluidsynth, or None where libfluidsynth 2 or newer is missing."""
    try:
        import fluidsynth
    except (ImportError, OSError, AttributeError, TypeError):
        return None
    if fluidsynth.majver.value < 2:
        return None

    def function(name: str, *types: type) -> object:
        return fluidsynth.cfunc(name, c_int, *((f"argument{n}", kind, 1) for n, kind in enumerate(types)))

    calls = SimpleNamespace(
        Synth=fluidsynth.Synth,
        # pyfluidsynth itself offers only dithered 16-bit samples.
        write=function("fluid_synth_write_float", c_void_p, c_int, *(c_void_p, c_int, c_int) * 2),
        set_log=function("fluid_set_log_function", c_int, c_void_p, c_void_p),
    )
    for level in _LOG_LEVELS:
        calls.set_log(level, None, None)
    return calls


def fluid_sounds(
    calls: SimpleNamespace,
    font: SoundFont,
    preset: Preset,
    notes: Sequence[TimedNote],
    controls: Sequence[Control],
    sample_rate: int,
) -> Iterator[Sound]:
    """The sound of `notes` in consecutive pieces, leaving out those in which nothing sounds."""
    first_frame = round((notes[0].start_seconds - MAX_LEAD_IN_SECONDS) * sample_rate)
    # Nothing is loaded until the first note is due.
    yield Sound(first_frame, [])
    keyboard = Keyboard(font, preset)
    synth = calls.Synth(gain=_GAIN, samplerate=sample_rate, channels=16, **_SETTINGS)
    try:
        font_id = synth.sfload(str(font.path))
        for channel in CHANNELS:
            if font_id < 0 or synth.program_select(channel, font_id, preset.bank, preset.program) < 0:
                raise font.damaged(f"FluidSynth cannot load its preset '{preset.name}'")
        early = _ahead_by_lead_ins(calls, synth, keyboard, notes, sample_rate)
        events = midi_events(sorted(early), controls, sample_rate, first_frame)
        for start, block in _play(calls, synth, events, MAX_RING_SECONDS * sample_rate):
            yield Sound(first_frame + start, [block])
    finally:
        synth.delete()


def _ahead_by_lead_ins(
    calls: SimpleNamespace, synth: SimpleNamespace, keyboard: Keyboard, notes: Sequence[TimedNote], rate: int
) -> Iterator[TimedNote]:
    """`notes`, each early by the time that its sound takes to start, which is found by trying it once."""
    lead_ins: dict[tuple[int, tuple[int, ...]], float] = {}
    probe = silence()
    frames = math.ceil(PROBE_SECONDS * rate / STEP_FRAMES) * STEP_FRAMES
    for note in notes:
        key, velocity = key_of(note), velocity_of(note)
        sound = (key, keyboard.answering(key, velocity))
        if sound not in lead_ins:
            synth.noteon(CHANNELS[0], key, velocity)
            _write(calls, synth, probe, 0, frames)
            synth.cc(CHANNELS[0], _ALL_SOUND_OFF, 0)
            _write(calls, synth, probe, frames, frames + 2 * STEP_FRAMES)
            lead_ins[sound] = lead_in_frames(probe, rate) / rate
        yield note._replace(start_seconds=note.start_seconds - lead_ins[sound])


def _write(calls: SimpleNamespace, synth: SimpleNamespace, block: np.ndarray, start: int, end: int) -> None:
    if end > start:
        address = block.ctypes.data
        calls.write(synth.synth, end - start, address, start, 1, address, BLOCK_FRAMES + start, 1)


def _play(
    calls: SimpleNamespace, synth: SimpleNamespace, events: list[Event], ring_frames: int
) -> Iterator[tuple[int, np.ndarray]]:
    index = start = 0
    last_frame = events[-1].step * STEP_FRAMES + ring_frames
    while index < len(events) or (synth.get_active_voice_count() and start < last_frame):
        if index < len(events) and not synth.get_active_voice_count():
            start = events[index].step * STEP_FRAMES
        block, written = silence(), 0
        while index < len(events) and (due := events[index].step * STEP_FRAMES - start) < BLOCK_FRAMES:
            _write(calls, synth, block, written, due)
            _send(synth, events[index])
            index, written = index + 1, due
        _write(calls, synth, block, written, BLOCK_FRAMES)
        if start + BLOCK_FRAMES >= last_frame:
            block *= np.linspace(1, 0, BLOCK_FRAMES, dtype=np.float32)[:, None]
        yield start, block
        start += BLOCK_FRAMES


def _send(synth: SimpleNamespace, event: Event) -> None:
    if event.kind == NOTE_ON:
        synth.noteon(event.channel, event.first, event.second)
    elif event.kind == NOTE_OFF:
        synth.noteoff(event.channel, event.first)
    elif event.kind == BEND:
        synth.pitch_bend(event.channel, event.first + 128 * event.second - 8192)
    else:
        synth.cc(event.channel, event.first, event.second)
