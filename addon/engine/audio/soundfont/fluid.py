"""Plays a preset through libfluidsynth, where the system has it."""

from collections.abc import Iterator, Sequence
from ctypes import c_int, c_void_p
from functools import cache
from types import SimpleNamespace

import numpy as np

from ...score.model import TimedNote
from ..blocks import BLOCK_FRAMES, Sound, silence
from ..controls import Control
from .events import BEND, CHANNELS, MAX_RING_SECONDS, NOTE_OFF, NOTE_ON, STEP_FRAMES, Event, midi_events
from .font import Preset, SoundFont

SAMPLE_RATES = range(44100, 96001)
"""Below these a step is too long for a hit to stay within 1 ms. The library takes none above."""
_LATENCY_FRAMES = 8
"""A voice fades in over its first step, and is first heard about here."""
_GAIN = 0.5
"""Makes a General MIDI font about as loud as the built-in instruments."""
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
    first_frame = round(notes[0].start_seconds * sample_rate)
    # Nothing is loaded until the first note is due.
    yield Sound(first_frame - _LATENCY_FRAMES, [])
    events = midi_events(notes, controls, sample_rate, first_frame)
    synth = calls.Synth(gain=_GAIN, samplerate=sample_rate, channels=16, **_SETTINGS)
    try:
        font_id = synth.sfload(str(font.path))
        for channel in {event.channel for event in events} & set(CHANNELS):
            if font_id < 0 or synth.program_select(channel, font_id, preset.bank, preset.program) < 0:
                raise font.damaged(f"FluidSynth cannot load its preset '{preset.name}'")
        for start, block in _play(calls, synth, events, MAX_RING_SECONDS * sample_rate):
            yield Sound(first_frame + start - _LATENCY_FRAMES, [block])
    finally:
        synth.delete()


def _play(
    calls: SimpleNamespace, synth: SimpleNamespace, events: list[Event], ring_frames: int
) -> Iterator[tuple[int, np.ndarray]]:
    def write(block: np.ndarray, start: int, end: int) -> None:
        if end > start:
            address = block.ctypes.data
            calls.write(synth.synth, end - start, address, start, 1, address, BLOCK_FRAMES + start, 1)

    index = start = 0
    last_frame = events[-1].step * STEP_FRAMES + ring_frames
    while index < len(events) or (synth.get_active_voice_count() and start < last_frame):
        if index < len(events) and not synth.get_active_voice_count():
            start = events[index].step * STEP_FRAMES
        block, written = silence(), 0
        while index < len(events) and (due := events[index].step * STEP_FRAMES - start) < BLOCK_FRAMES:
            write(block, written, due)
            _send(synth, events[index])
            index, written = index + 1, due
        write(block, written, BLOCK_FRAMES)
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
