"""Reads Standard MIDI Files of types 0, 1 and 2, also as .kar and .rmi."""

import re
from collections import defaultdict
from fractions import Fraction
from itertools import count, pairwise
from pathlib import Path

from ..audio.catalog import instrument_label
from ..errors import FileError, LimitError
from ..files import read_bytes
from ..score.model import Bar, Marker, Metre, even_bars
from ..score.notation_signs import MAX_BEATS
from ..text import decode_text
from ..timing.tempo import TempoCurve
from .midi_bytes import MAX_MIDI_BYTES, META, SYSEX, Message, MidiBytes, split_midi
from .midi_channel import DRUM_CHANNEL, Channel, Stroke
from .midi_song import KeyEvent, MidiSong, MidiVoice

MAX_BARS = 100_000
_TRACK_NAME, _MARKER, _PORT, _TEMPO, _METRE = 0x03, 0x06, 0x21, 0x51, 0x58
_DEFAULT_BPM = 120
_MAX_NAME_CHARACTERS = 60
_GS_DRUM_PART = re.compile(rb"\x41.\x42\x12\x40([\x10-\x1f])\x15(.)", re.DOTALL)
_XG_ON = re.compile(rb"\x43[\x10-\x1f]\x4c\x00\x00\x7e\x00")


def read_midi(path: str | Path) -> MidiSong:
    """The song in a MIDI file. One with no notes has no voices."""
    return parse_midi(read_bytes(path, max_bytes=MAX_MIDI_BYTES), name=Path(path).stem, source=f"'{path}'")


def parse_midi(data: bytes, *, name: str, source: str) -> MidiSong:
    """The song in the bytes of a MIDI file. `source` names them in errors."""
    midi = split_midi(data, source)
    messages = _in_playing_order(midi)
    ticks_per_beat = _ticks_per_beat(midi.division)
    end_tick = messages[-1].tick if messages else 0
    if end_tick / ticks_per_beat > MAX_BEATS:
        raise LimitError(f"{source} is longer than the limit of {MAX_BEATS:,} beats.")

    metas: dict[int, list[tuple[Fraction, bytes]]] = defaultdict(list)
    track_names = [""] * len(midi.tracks)
    for tick, track, status, data in messages:
        if status == META and data[0] == _TRACK_NAME:
            track_names[track] = track_names[track] or _text(data[1:])
        elif status == META:
            metas[data[0]].append((tick / ticks_per_beat, data[1:]))
    # Under an SMPTE division a tick is clock time, which tempo events do not change.
    tempo = _tempo(metas[_TEMPO] if midi.division > 0 else [])

    channels = _played(messages, end_tick)
    last_start = max((channel.strokes[-1].down_tick for channel in channels if channel.strokes), default=-1)
    length_beats = (end_tick + (last_start == end_tick)) / ticks_per_beat
    pedal_events = (
        KeyEvent(
            tempo.beats_to_seconds(float(tick / ticks_per_beat)),
            tick / ticks_per_beat,
            "pedal",
            0,
            data[1],
            track + 1,
            channel.number + 1,
        )
        for channel in channels
        for tick, track, _, data in channel.pedal_moves
    )
    return MidiSong(
        name=name,
        ticks_per_beat=ticks_per_beat,
        length_beats=length_beats,
        tempo=tempo,
        bars=_bars(metas[_METRE], length_beats, source),
        markers=tuple(
            Marker(_text(data), tempo.beats_to_seconds(float(beats))) for beats, data in metas[_MARKER]
        ),
        track_names=tuple(track_names),
        voices=_voices(channels, track_names, are_names_of_parts=len(track_names) > 1),
        pedal_events=tuple(pedal_events),
    )


def _in_playing_order(midi: MidiBytes) -> list[Message]:
    if midi.file_type < 2:
        return sorted(
            (message for track in midi.tracks for message in track), key=lambda message: message.tick
        )
    messages: list[Message] = []
    for track in midi.tracks:
        start_tick = messages[-1].tick if messages else 0
        messages += [message._replace(tick=start_tick + message.tick) for message in track]
    return messages


def _ticks_per_beat(division: int) -> Fraction:
    if division > 0:
        return Fraction(division)
    frames_per_second = Fraction(30000, 1001) if division >> 8 == -29 else Fraction(-(division >> 8))
    return frames_per_second * (division & 0xFF) * 60 / _DEFAULT_BPM


def _text(data: bytes) -> str:
    data = data.partition(b"\0")[0]
    try:
        text = decode_text(data)
    except FileError:
        text = data.decode("latin-1")
    words = "".join(sign if sign.isprintable() else " " for sign in text).split()
    return " ".join(words)[:_MAX_NAME_CHARACTERS].rstrip()


def _tempo(events: list[tuple[Fraction, bytes]]) -> TempoCurve:
    bpm_by_beats = {Fraction(0): float(_DEFAULT_BPM)}
    for beats, data in events:
        if microseconds := int.from_bytes(data[:3]):
            bpm_by_beats[beats] = 60e6 / microseconds
    seconds = 0.0
    points = [(seconds, bpm_by_beats[Fraction(0)])]
    for (beats, bpm), (next_beats, next_bpm) in pairwise(bpm_by_beats.items()):
        seconds += float(next_beats - beats) * 60 / bpm
        if next_bpm != bpm:
            points += [(seconds, bpm), (seconds, next_bpm)]
    return TempoCurve(points)


def _bars(events: list[tuple[Fraction, bytes]], length_beats: Fraction, source: str) -> tuple[Bar, ...]:
    metres = {Fraction(0): Metre()}
    for beats, data in events:
        if len(data) >= 2 and data[0] and data[1] <= 7:
            metres[beats] = Metre(data[0], 2 ** data[1])
    bars: list[Bar] = []
    for (start_beats, metre), end_beats in zip(
        metres.items(), [*list(metres)[1:], length_beats], strict=True
    ):
        if len(bars) + (end_beats - start_beats) / metre.bar_beats > MAX_BARS:
            raise LimitError(f"{source} is longer than the limit of {MAX_BARS:,} bars.")
        bars += even_bars(end_beats - start_beats, metre, start_beats)
    return tuple(bars)


def _played(messages: list[Message], end_tick: int) -> list[Channel]:
    """The channels, 16 a port, once every message has been sent to them."""
    ports: dict[int, list[Channel]] = defaultdict(lambda: [Channel(number) for number in range(16)])
    port_by_track: dict[int, int] = {}
    for message in messages:
        _, track, status, data = message
        channels = ports[port_by_track.get(track, 0)]
        if status < SYSEX:
            channels[status & 0x0F].receive(message)
        elif status == META and data[0] == _PORT and len(data) > 1:
            port_by_track[track] = data[1]
        elif status == SYSEX and (match := _GS_DRUM_PART.match(data)):
            # Roland counts the drum channel as part 0, and the others in order after it.
            part = match[1][0] & 0x0F
            channels[DRUM_CHANNEL if part == 0 else part - (part <= DRUM_CHANNEL)].is_drums = (
                match[2] != b"\0"
            )
        elif status == SYSEX and _XG_ON.match(data):
            for channel in channels:
                channel.is_xg = True
    all_channels = [channel for channels in ports.values() for channel in channels]
    for channel in all_channels:
        channel.silence(end_tick)
    return all_channels


def _voices(
    channels: list[Channel], track_names: list[str], *, are_names_of_parts: bool
) -> tuple[MidiVoice, ...]:
    """A voice takes the name of its track or, if that is missing or the song's title, of its instrument."""
    strokes: dict[tuple[int, int], list[Stroke]] = defaultdict(list)
    for index, channel in enumerate(channels):
        for stroke in channel.strokes:
            strokes[stroke.track, index].append(stroke)
    changes = [tuple(channel.changes) for channel in channels]
    voices: dict[str, MidiVoice] = {}
    numbers: dict[str, count] = defaultdict(lambda: count(2))
    for (track, index), played in sorted(strokes.items()):
        name = stem = (are_names_of_parts and track_names[track]) or instrument_label(played[0].instrument)
        while name in voices:
            name = f"{stem} {next(numbers[stem])}"
        voices[name] = MidiVoice(name, track + 1, channels[index].number + 1, tuple(played), changes[index])
    return tuple(voices.values())
