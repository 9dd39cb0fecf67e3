"""The score types that motifs, expressions, TPL, rules, MIDI and the mixer all share.

A beat is a quarter note. Music time is exact; clock time is in floats.
"""

from fractions import Fraction
from typing import NamedTuple

from ..timing.tempo import TempoCurve

DEFAULT_INSTRUMENT = "piano"
DEFAULT_VELOCITY = 80
DRUMS = "drums"
"""The instrument whose pitches are General MIDI drum keys, and so are never transposed."""

SOUNDING_SHARE = {"": 1.0, "staccato": 0.5, "tenuto": 1.0, "legato": 1.05, "accent": 1.0, "marcato": 0.75}
"""How much of its written length a note sounds for, by articulation."""
EXTRA_VELOCITY = {"accent": 18, "marcato": 28, "tenuto": 5}


def is_loop(instrument: str) -> bool:
    return instrument.startswith("loop:")


class Note(NamedTuple):
    start_beats: Fraction
    length_beats: Fraction
    pitch: float
    """MIDI number: C4 is 60."""
    velocity: int = DEFAULT_VELOCITY
    """1 to 127."""
    voice: str = DEFAULT_INSTRUMENT
    """The mixer channel, MIDI track and staff. A voice with no name of its own takes its instrument's."""
    instrument: str = DEFAULT_INSTRUMENT
    """A built-in name, or "gm:PROGRAM", "sf:PRESET", "loop:MOTIF" or "template:NAME"."""
    articulation: str = ""
    kept_share: float = 1.0
    """How much is left of an audio loop that was cut short. It must stop there, not hurry to its end."""

    def cut_at(self, end_beats: Fraction) -> "Note":
        """This note, sounding no further than `end_beats`."""
        left_beats = end_beats - self.start_beats
        if left_beats >= self.length_beats:
            return self
        share = float(left_beats / self.length_beats) if is_loop(self.instrument) else 1.0
        return self._replace(length_beats=left_beats, kept_share=self.kept_share * share)


class Metre(NamedTuple):
    count: int = 4  # type: ignore[assignment]  # hides tuple.count, which a metre has no use for
    unit: int = 4

    @property
    def bar_beats(self) -> Fraction:
        return Fraction(4 * self.count, self.unit)

    @property
    def is_compound(self) -> bool:
        """Whether it is felt in threes, as 6/8 and 12/8 are."""
        return self.unit >= 8 and self.count > 3 and self.count % 3 == 0

    @property
    def pulse_beats(self) -> Fraction:
        """What a conductor beats."""
        return Fraction(12 if self.is_compound else 4, self.unit)


class Motif(NamedTuple):
    name: str
    length_beats: Fraction
    notes: tuple[Note, ...]
    """In order of their starts."""
    metre: Metre = Metre()


class Block(NamedTuple):
    """One playing of a motif."""

    motif: str
    start_beats: Fraction
    length_beats: Fraction
    part: int | None = None
    """The index of the count that repeats or chooses it, or None where the expression fixes it."""
    layer: int = 0


class Bar(NamedTuple):
    """Lasts until the next bar, which comes early when the music cuts this one short."""

    start_beats: Fraction
    metre: Metre


class Score(NamedTuple):
    length_beats: Fraction
    notes: tuple[Note, ...]
    """In order of their starts."""
    bars: tuple[Bar, ...] = ()
    blocks: tuple[Block, ...] = ()


class Marker(NamedTuple):
    name: str
    seconds: float


class Piece(NamedTuple):
    """A score in clock time: all that the mixer and the exporters need."""

    score: Score
    tempo: TempoCurve
    markers: tuple[Marker, ...] = ()


class TimedNote(NamedTuple):
    """A note as it is played, with its articulation worked into its length and velocity."""

    start_seconds: float
    length_seconds: float
    pitch: float
    velocity: int
    voice: str
    instrument: str
    kept_share: float = 1.0


def even_bars(length_beats: Fraction, metre: Metre, start_beats: Fraction = Fraction(0)) -> tuple[Bar, ...]:
    """The bars of one metre that cover `length_beats` from `start_beats` on."""
    count = -(-length_beats // metre.bar_beats)
    return tuple(Bar(start_beats + index * metre.bar_beats, metre) for index in range(count))


def perform(piece: Piece) -> list[TimedNote]:
    """Every note of `piece` at its clock time."""
    to_seconds = piece.tempo.beats_to_seconds
    played = []
    for note in piece.score.notes:
        start_beats = float(note.start_beats)
        start_seconds = to_seconds(start_beats)
        end_seconds = to_seconds(start_beats + float(note.length_beats) * SOUNDING_SHARE[note.articulation])
        velocity = min(127, note.velocity + EXTRA_VELOCITY.get(note.articulation, 0))
        seconds = (start_seconds, end_seconds - start_seconds)
        played.append(TimedNote(*seconds, note.pitch, velocity, note.voice, note.instrument, note.kept_share))
    return played
