"""Notes as MIDI messages for a SoundFont engine."""

from collections.abc import Sequence
from typing import NamedTuple

from ...score.model import TimedNote
from ..controls import Control, steps_of

STEP_FRAMES = 64
"""FluidSynth acts only between blocks of this length, so each event goes to the nearest."""
MAX_RING_SECONDS = 20
NOTE_OFF, NOTE_ON, CONTROLLER, BEND = 0x80, 0x90, 0xB0, 0xE0
CHANNELS = tuple(channel for channel in range(16) if channel != 9)
_BEND_RANGE_SEMITONES = 24
_MODULATION = 1
DRY_AND_LOUD = ((7, 127), (91, 0), (93, 0))
"""Controllers: full volume, with the engine's own reverb and chorus off."""
_SET_UP = (*DRY_AND_LOUD, (101, 0), (100, 0), (6, _BEND_RANGE_SEMITONES), (38, 0))
_SHORTEST_STEPS = 8


class Event(NamedTuple):
    step: int
    kind: int
    channel: int
    first: int
    second: int


def key_of(note: TimedNote) -> int:
    return min(max(round(note.pitch), 0), 127)


def velocity_of(note: TimedNote) -> int:
    return min(max(note.velocity, 1), 127)


def midi_events(
    notes: Sequence[TimedNote], controls: Sequence[Control], sample_rate: int, origin_frame: int
) -> list[Event]:
    """The events of one instrument's `notes`, in order, with step 0 at `origin_frame`.

    A pitch between keys takes a channel that is bent by the difference.
    """

    def step_at(seconds: float) -> int:
        return max(round((seconds * sample_rate - origin_frame) / STEP_FRAMES), 0)

    bends = [(step_at(seconds), value) for seconds, value in steps_of(controls, "bend")]
    tunings: dict[int, list[tuple[int, float]]] = {}
    busy_until: dict[int, int] = {}
    spans: dict[tuple[int, int], list[list[int]]] = {}
    for note in notes:
        start, key = step_at(note.start_seconds), key_of(note)
        end = max(step_at(note.start_seconds + note.length_seconds), start + _SHORTEST_STEPS)
        detune = round(note.pitch - key, 2)
        channel = next((channel for channel, steps in tunings.items() if steps[-1][1] == detune), None)
        if channel is None:
            channel = min(CHANNELS, key=lambda channel: busy_until.get(channel, -1))
            tunings.setdefault(channel, []).append((start, detune))
        busy_until[channel] = max(busy_until.get(channel, 0), end)
        _strike(spans.setdefault((channel, key), []), start, end, velocity_of(note))

    events = []
    modulations = {step_at(seconds): value for seconds, value in steps_of(controls, "modulation")}
    for channel, detunes in tunings.items():
        events += [Event(0, CONTROLLER, channel, *message) for message in _SET_UP]
        events += _bend_events(channel, dict(detunes), dict(bends))
        for step, value in modulations.items():
            events.append(Event(step, CONTROLLER, channel, _MODULATION, min(max(round(127 * value), 0), 127)))
    for (channel, key), strikes in spans.items():
        for start, end, velocity in strikes:
            events += [Event(start, NOTE_ON, channel, key, velocity), Event(end, NOTE_OFF, channel, key, 0)]
    return sorted(events, key=lambda event: (event.step, event.kind == NOTE_ON))


def _strike(strikes: list[list[int]], start: int, end: int, velocity: int) -> None:
    """A key that is struck while it is down is let go first, or the older note's end would stop both."""
    if strikes and strikes[-1][1] > start:
        end, strikes[-1][1] = max(end, strikes[-1][1]), start
        if strikes[-1][0] == start:
            velocity = max(velocity, strikes.pop()[2])
    strikes.append([start, end, velocity])


def _bend_events(channel: int, detunes: dict[int, float], bends: dict[int, float]) -> list[Event]:
    events = []
    detune = bend = 0.0
    for step in sorted(detunes.keys() | bends.keys()):
        detune, bend = detunes.get(step, detune), bends.get(step, bend)
        value = min(max(round(8192 * (1 + (detune + bend) / _BEND_RANGE_SEMITONES)), 0), 16383)
        events.append(Event(step, BEND, channel, value & 127, value >> 7))
    return events
