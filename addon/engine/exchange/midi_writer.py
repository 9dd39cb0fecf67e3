"""Writes a piece as a type 1 MIDI file: a conductor track, then a track for each voice."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

import mido

from ..audio.catalog import is_drum_kit
from ..files import atomic_path
from ..score.lanes import voices_from_the_top
from ..score.model import EXTRA_VELOCITY, SOUNDING_SHARE, Note, Piece
from ..timing.timecode import Timecode
from .bars import written_bars
from .midi_channel import DRUM_CHANNEL, MELODY_CHANNELS
from .midi_tempo import tempo_steps, ticks_per_beat_for
from .programs import general_midi_sound

_BEND_PER_SEMITONE = 4096
_MAX_PORT = 127
_BANK, _VOLUME, _PAN = 0, 7, 10
# At one tick, keys come up before the sound changes, and go down after it.
_UP, _SETTING, _DOWN = range(3)

_Event = tuple[int, int, mido.Message | mido.MetaMessage]


@dataclass
class _Key:
    down_tick: int
    up_tick: int
    number: int
    velocity: int
    sound: tuple[int, int]
    bend: int


@dataclass
class _Lane:
    """The keys of one voice that can share a channel."""

    keys: list[_Key] = field(default_factory=list)
    free_tick: int = 0


def write_midi(
    path: str | Path,
    piece: Piece,
    *,
    title: str = "",
    balance: Mapping[str, tuple[float, float]] | None = None,
    start: tuple[Timecode, Fraction] | None = None,
) -> None:
    """Write `piece` as it is played: articulation is in the notes' lengths and velocities.

    `balance` gives voices a level in dB and a pan. `start` is the first beat's place, in frames of timecode.
    """
    ticks_per_beat = ticks_per_beat_for(piece.tempo)
    tracks = list(_voice_tracks(piece.score.notes, ticks_per_beat, balance or {}))
    music_end_tick = round(piece.score.length_beats * ticks_per_beat)
    last_tick = max([music_end_tick, *(tick for track in tracks for tick, _, _ in track)])
    midi = mido.MidiFile(type=1, ticks_per_beat=ticks_per_beat, charset="utf-8")
    conductor = [*_conductor(piece, title, ticks_per_beat, last_tick), *(_offset(*start) if start else ())]
    for events in (conductor, *tracks):
        midi.tracks.append(_track(events, music_end_tick))
    with atomic_path(path) as partial:
        midi.save(partial)


def _track(events: list[_Event], end_tick: int) -> mido.MidiTrack:
    track = mido.MidiTrack()
    previous_tick = 0
    for tick, _, message in sorted(events, key=lambda event: event[:2]):
        message.time, previous_tick = tick - previous_tick, tick
        track.append(message)
    track.append(mido.MetaMessage("end_of_track", time=max(end_tick - previous_tick, 0)))
    return track


def _conductor(piece: Piece, title: str, ticks_per_beat: int, last_tick: int) -> Iterator[_Event]:
    if title:
        yield 0, _UP, mido.MetaMessage("track_name", name=title)
    running_metre = None
    for start_beats, length_beats, metre in written_bars(piece.score):
        if metre != running_metre:
            message = mido.MetaMessage("time_signature", numerator=metre.count, denominator=metre.unit)
            yield round(start_beats * ticks_per_beat), _SETTING, message
        # After a bar that no metre can measure, stating the metre again puts the bar line right.
        running_metre = metre if length_beats == metre.bar_beats else None
    for name, seconds in piece.markers:
        tick = max(round(piece.tempo.seconds_to_beats(seconds) * ticks_per_beat), 0)
        last_tick = max(last_tick, tick)
        yield tick, _DOWN, mido.MetaMessage("marker", text=name)
    for tick, microseconds in tempo_steps(piece.tempo, ticks_per_beat, last_tick):
        yield tick, _SETTING, mido.MetaMessage("set_tempo", tempo=microseconds)


def _offset(timecode: Timecode, frames: Fraction) -> Iterator[_Event]:
    """The SMPTE offset, which knows 24, 25 and 30 frames a second. Their multiples are divided down."""
    labels = timecode.labels_a_second
    rate = next((rate for rate in (30, 25, 24) if labels % rate == 0), None)
    if rate:
        hours, minutes, seconds, frame = timecode.fields(frames // 1)
        frame, hundredths = divmod((frame + frames % 1) * 100 * rate // labels, 100)
        time = {
            "hours": hours,
            "minutes": minutes,
            "seconds": seconds,
            "frames": frame,
            "sub_frames": hundredths,
        }
        yield (
            0,
            _UP,
            mido.MetaMessage("smpte_offset", frame_rate=29.97 if timecode.drop_frame else rate, **time),
        )


def _balance_events(level_db: float, pan: float, channel: int) -> Iterator[_Event]:
    # General MIDI's volume is a square law, and starts at 100.
    for control, value in ((_VOLUME, 100 * 10 ** (level_db / 40)), (_PAN, 64 + 63 * pan)):
        yield (
            0,
            _SETTING,
            mido.Message("control_change", channel=channel, control=control, value=min(round(value), 127)),
        )


def _voice_tracks(
    notes: Iterable[Note], ticks_per_beat: int, balance: Mapping[str, tuple[float, float]]
) -> Iterator[list[_Event]]:
    port, free_channels = 0, list(MELODY_CHANNELS)
    for voice, voice_notes in voices_from_the_top(notes, key=lambda note: note.voice).items():
        voice_notes.sort()
        drum_keys = [_key(note, ticks_per_beat) for note in voice_notes if is_drum_kit(note.instrument)]
        lanes = _lanes(_key(note, ticks_per_beat) for note in voice_notes if not is_drum_kit(note.instrument))
        if len(lanes) > len(free_channels):
            port, free_channels = min(port + 1, _MAX_PORT), list(MELODY_CHANNELS)
        events: list[_Event] = [(0, _UP, mido.MetaMessage("track_name", name=voice))]
        if port:
            events.append((0, _UP, mido.MetaMessage("midi_port", port=port)))
        for channel, keys in (
            *((free_channels.pop(0), lane.keys) for lane in lanes),
            (DRUM_CHANNEL, drum_keys),
        ):
            if keys and voice in balance:
                events += _balance_events(*balance[voice], channel)
            events += _channel_events(keys, channel)
        yield events


def _key(note: Note, ticks_per_beat: int) -> _Key:
    down_tick = round(note.start_beats * ticks_per_beat)
    end_beats = note.start_beats + note.length_beats * SOUNDING_SHARE[note.articulation]
    pitch = min(max(note.pitch, 0), 127)
    return _Key(
        down_tick,
        max(round(end_beats * ticks_per_beat), down_tick + 1),
        round(pitch),
        min(max(note.velocity + EXTRA_VELOCITY.get(note.articulation, 0), 1), 127),
        general_midi_sound(note.instrument),
        0 if is_drum_kit(note.instrument) else round((pitch - round(pitch)) * _BEND_PER_SEMITONE),
    )


def _lanes(keys: Iterable[_Key]) -> list[_Lane]:
    """A channel has one program and one bend at a time, so notes that overlap and differ need one each."""
    lanes: list[_Lane] = []
    for key in keys:
        alike = (lane for lane in lanes if (lane.keys[-1].sound, lane.keys[-1].bend) == (key.sound, key.bend))
        lane = next(alike, None) or min(lanes, key=lambda lane: lane.free_tick, default=None)
        is_taken = (
            lane
            and lane.free_tick > key.down_tick
            and (lane.keys[-1].sound, lane.keys[-1].bend) != (key.sound, key.bend)
        )
        if lane is None or (is_taken and len(lanes) < len(MELODY_CHANNELS)):
            lane = _Lane()
            lanes.append(lane)
        lane.keys.append(key)
        lane.free_tick = max(lane.free_tick, key.up_tick)
    return lanes


def _channel_events(keys: list[_Key], channel: int) -> list[_Event]:
    # A key cannot go down twice, so the earlier note gives way.
    next_down: dict[int, tuple[int, int | None]] = {}
    for key in reversed(keys):
        tick, later_tick = next_down.get(key.number, (key.down_tick, None))
        limit = tick if tick > key.down_tick else later_tick
        key.up_tick = key.up_tick if limit is None else min(key.up_tick, limit)
        next_down[key.number] = key.down_tick, limit

    events: list[_Event] = []
    sound, bend = None, 0
    for key in keys:
        tick = key.down_tick if events else 0
        if key.sound != sound:
            bank, program = key.sound
            if channel != DRUM_CHANNEL and bank != (sound[0] if sound else 0):
                events.append(
                    (
                        tick,
                        _SETTING,
                        mido.Message("control_change", channel=channel, control=_BANK, value=bank),
                    )
                )
            events.append((tick, _SETTING, mido.Message("program_change", channel=channel, program=program)))
        if key.bend != bend:
            events.append((tick, _SETTING, mido.Message("pitchwheel", channel=channel, pitch=key.bend)))
        sound, bend = key.sound, key.bend
        events += [
            (
                key.down_tick,
                _DOWN,
                mido.Message("note_on", channel=channel, note=key.number, velocity=key.velocity),
            ),
            (key.up_tick, _UP, mido.Message("note_off", channel=channel, note=key.number)),
        ]
    return events
