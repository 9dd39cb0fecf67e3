"""A MIDI file once it is read, and the three ways to use it: as a score, as sound and as a performer."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from ..audio.controls import Control
from ..errors import CuesmithError
from ..score.model import Bar, Marker, Note, Piece, Score, TimedNote
from ..timing.tempo import TempoCurve
from .midi_channel import Change, Stroke

_TAP_BEATS = Fraction(1, 8)
"""The length of a note whose key comes up on the tick that it went down, as on drum pads."""


class MidiVoice(NamedTuple):
    """What one track plays on one channel."""

    name: str
    track: int
    """From 1, as sequencers count."""
    channel: int
    """From 1."""
    strokes: tuple[Stroke, ...]
    changes: tuple[Change, ...]


class KeyEvent(NamedTuple):
    """Something that the player's hands or feet did."""

    seconds: float
    beats: Fraction
    kind: Literal["up", "pedal", "down"]
    key: int
    """0 for the sustain pedal."""
    value: int
    """The velocity of a key going down, or the depth of the pedal: 64 and more is down."""
    track: int
    channel: int


@dataclass(frozen=True)
class MidiSong:
    name: str
    ticks_per_beat: Fraction
    length_beats: Fraction
    tempo: TempoCurve
    bars: tuple[Bar, ...]
    markers: tuple[Marker, ...]
    track_names: tuple[str, ...]
    voices: tuple[MidiVoice, ...]
    """Only those with notes."""
    pedal_events: tuple[KeyEvent, ...]

    @property
    def seconds(self) -> float:
        return self.tempo.beats_to_seconds(float(self.length_beats))

    def require_notes(self) -> None:
        if not self.voices:
            raise CuesmithError(f"The MIDI file '{self.name}' has no notes.")

    def track_label(self, track: int) -> str:
        """The name of a track, counted from 1, or else those of its voices."""
        return self.track_names[track - 1] or ", ".join(
            voice.name for voice in self.voices if voice.track == track
        )

    def _seconds_at(self, tick: int) -> float:
        return self.tempo.beats_to_seconds(tick / float(self.ticks_per_beat))

    def _span_beats(self, stroke: Stroke, *, pedal: bool) -> tuple[Fraction, Fraction]:
        ticks = (stroke.damped_tick if pedal else stroke.up_tick) - stroke.down_tick
        return stroke.down_tick / self.ticks_per_beat, ticks / self.ticks_per_beat or _TAP_BEATS

    def piece(self, *, tracks: Collection[int] | None = None, pedal: bool = True) -> Piece:
        """The notes of some `tracks` or of all. With `pedal`, a note lasts until the pedals let it go."""
        notes = [
            Note(
                *self._span_beats(stroke, pedal=pedal),
                _pitch(stroke),
                stroke.velocity,
                voice.name,
                stroke.instrument,
            )
            for voice in self.voices
            if tracks is None or voice.track in tracks
            for stroke in voice.strokes
        ]
        return Piece(Score(self.length_beats, tuple(sorted(notes)), self.bars), self.tempo, self.markers)

    def performance(self) -> tuple[list[TimedNote], list[Control]]:
        """What the mixer plays: the notes, unbent, and the wheel and controllers that shape them."""
        notes, controls = [], []
        for voice in self.voices:
            for stroke in voice.strokes:
                start_beats, length_beats = self._span_beats(stroke, pedal=True)
                start = self.tempo.beats_to_seconds(float(start_beats))
                end = self.tempo.beats_to_seconds(float(start_beats + length_beats))
                pitch = min(max(stroke.key + stroke.tuning, 0), 127)
                notes.append(
                    TimedNote(start, end - start, pitch, stroke.velocity, voice.name, stroke.instrument)
                )
            controls += [
                Control(self._seconds_at(tick), voice.name, kind, value)
                for tick, kind, value in voice.changes
            ]
        return sorted(notes), sorted(controls, key=lambda control: control.seconds)

    def key_events(self) -> list[KeyEvent]:
        """Every key and sustain pedal move in time order. At one time: keys up, the pedal, keys down."""
        ranked = [(event.beats, 1, event) for event in self.pedal_events]
        for voice in self.voices:
            for stroke in voice.strokes:
                start_beats, length_beats = self._span_beats(stroke, pedal=False)
                down = KeyEvent(
                    self._seconds_at(stroke.down_tick),
                    start_beats,
                    "down",
                    stroke.key,
                    stroke.velocity,
                    voice.track,
                    voice.channel,
                )
                end_beats = start_beats + length_beats
                up = down._replace(
                    seconds=self.tempo.beats_to_seconds(float(end_beats)), beats=end_beats, kind="up", value=0
                )
                ranked += [(start_beats, 2, down), (end_beats, 0, up)]
        return [event for _, _, event in sorted(ranked, key=lambda entry: entry[:2])]


def _pitch(stroke: Stroke) -> float:
    """The sounding pitch to the nearest cent."""
    pitch = min(max(stroke.key + stroke.tuning + stroke.bend, 0), 127)
    nearest = round(pitch)
    cents = round((pitch - nearest) * 100)
    return nearest + cents / 100 if cents else nearest
