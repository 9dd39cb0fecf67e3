"""One line of a motif while it is read: where it has got to, and its open ties, brackets and hairpin."""

from fractions import Fraction
from typing import NamedTuple

from ..audio.catalog import is_drum_kit
from ..errors import LimitError
from .model import DEFAULT_VELOCITY, DRUMS, Note
from .notation_scanner import Heading, Scanner
from .notation_signs import MAX_BEATS, MAX_NESTING

_OPEN_HAIRPIN_STEP = 16
_MAX_DENOMINATOR_BITS = 512


class Tone(NamedTuple):
    """A notehead: one pitch of a note or chord, with the marks that it carries."""

    pitch: float
    is_drum: bool
    velocity: int | None
    articulation: str
    is_tied: bool
    offset: int


class _Bracket(NamedTuple):
    time_scale: Fraction
    is_slurred: bool
    offset: int


class _Hairpin(NamedTuple):
    direction: int
    start_beats: Fraction
    offset: int
    note_indices: list[int]


class Line:
    def __init__(self, scanner: Scanner, heading: Heading, motif_instrument: str) -> None:
        self.notes: list[Note] = []
        self.position_beats = Fraction(0)
        self.written_beats = Fraction(1)
        self.octave = 4
        self._scanner = scanner
        self._voice = heading.voice
        self._instrument = motif_instrument if heading.instrument is None else heading.instrument
        keeps_drums = heading.instrument is not None or is_drum_kit(motif_instrument)
        self._drum_kit = self._instrument if keeps_drums else DRUMS
        self._velocity = DEFAULT_VELOCITY
        self._brackets: list[_Bracket] = []
        self._hairpin: _Hairpin | None = None
        self._ties: list[tuple[Tone, int]] = []

    def play(self, tones: list[Tone]) -> None:
        """Add a note, a chord or, with no tones, a rest."""
        beats = self.written_beats * self._brackets[-1].time_scale if self._brackets else self.written_beats
        waiting, self._ties = self._ties, []
        held: dict[float, list[int]] = {}
        for tone, index in waiting:
            held.setdefault(tone.pitch, []).append(index)
        if waiting and not any(tone.pitch in held for tone in tones):
            raise self._scanner.error("A tie must lead to a note of the same pitch.", waiting[0][0].offset)
        for tone in tones:
            if held.get(tone.pitch):
                index = held[tone.pitch].pop()
                note = self.notes[index]
                self.notes[index] = note._replace(
                    length_beats=note.length_beats + beats,
                    articulation=note.articulation or tone.articulation,
                )
            else:
                index = self._strike(tone, beats)
            if tone.is_tied:
                self._ties.append((tone, index))
        self.position_beats += beats
        if self.position_beats > MAX_BEATS:
            raise self.past_limit(f"A motif lasts at most {MAX_BEATS:,} beats.")
        if self.position_beats.denominator.bit_length() > _MAX_DENOMINATOR_BITS:
            raise self.past_limit("These lengths add up to a fraction too fine to keep.")

    def past_limit(self, reason: str) -> LimitError:
        return LimitError(str(self._scanner.error(reason, self._scanner.offset)))

    def _strike(self, tone: Tone, beats: Fraction) -> int:
        instrument = self._drum_kit if tone.is_drum else self._instrument
        is_slurred = bool(self._brackets) and self._brackets[-1].is_slurred
        if self._hairpin and tone.velocity is None:
            self._hairpin.note_indices.append(len(self.notes))
        self.notes.append(
            Note(
                self.position_beats,
                beats,
                tone.pitch,
                tone.velocity or self._velocity,
                instrument if self._voice is None else self._voice,
                instrument,
                tone.articulation or ("legato" if is_slurred else ""),
            )
        )
        return len(self.notes) - 1

    def open_bracket(self, tuplet_scale: Fraction | None, offset: int) -> None:
        """Begin a tuplet or, with no scale, a slur."""
        if len(self._brackets) == MAX_NESTING:
            raise self.past_limit(f"Brackets nest at most {MAX_NESTING} deep.")
        outer = self._brackets[-1] if self._brackets else _Bracket(Fraction(1), False, offset)
        is_slurred = outer.is_slurred or tuplet_scale is None
        self._brackets.append(_Bracket(outer.time_scale * (tuplet_scale or 1), is_slurred, offset))

    def close_bracket(self, offset: int) -> None:
        if not self._brackets:
            raise self._scanner.error("This ')' closes nothing.", offset)
        self._brackets.pop()

    def set_velocity(self, velocity: int) -> None:
        hairpin, self._hairpin = self._hairpin, None
        if hairpin:
            if (velocity - self._velocity) * hairpin.direction < 0:
                course = (
                    "louder but leads to a softer"
                    if hairpin.direction > 0
                    else "softer but leads to a louder"
                )
                raise self._scanner.error(f"This hairpin gets {course} dynamic.", hairpin.offset)
            self._shape(hairpin, velocity)
        self._velocity = velocity

    def open_hairpin(self, direction: int, offset: int) -> None:
        self._end_open_hairpin()
        self._hairpin = _Hairpin(direction, self.position_beats, offset, [])

    def _end_open_hairpin(self) -> None:
        if self._hairpin:
            self.set_velocity(min(max(self._velocity + self._hairpin.direction * _OPEN_HAIRPIN_STEP, 1), 127))

    def _shape(self, hairpin: _Hairpin, end_velocity: int) -> None:
        """Spread the change over time, so that the last note under the hairpin arrives."""
        if not hairpin.note_indices:
            return
        span_beats = self.notes[hairpin.note_indices[-1]].start_beats - hairpin.start_beats
        for index in hairpin.note_indices:
            note = self.notes[index]
            if span_beats:
                share = (note.start_beats - hairpin.start_beats) / span_beats
                velocity = round(self._velocity + share * (end_velocity - self._velocity))
                self.notes[index] = note._replace(velocity=velocity)

    def finish(self) -> None:
        if self._brackets:
            raise self._scanner.error("This '(' is never closed.", self._brackets[-1].offset)
        if self._ties:
            raise self._scanner.error("This tie leads to no note.", self._ties[0][0].offset)
        self._end_open_hairpin()
