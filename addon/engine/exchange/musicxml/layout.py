"""Sets a score out as parts, staves and lanes, in bars and rhythms that notation can hold."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, zip_longest
from statistics import median
from typing import NamedTuple

from ...audio.catalog import is_drum_kit
from ...errors import LimitError
from ...score.lanes import Chord, lanes_of, voices_from_the_top
from ...score.model import Metre, Note, Score
from ..bars import WrittenBar, written_bars
from ..quantise import quantised
from .rhythm import is_writable, with_plain_ends

LANES_A_STAFF = 4
"""What notation programs allow."""
MAX_STAFF_BARS = 200_000
_ROUNDING_STEPS = (Fraction(1, 4), Fraction(1, 3), Fraction(1, 8), Fraction(1, 6))
_MIDDLE_C = 60
_TREBLE_LOWEST, _BASS_HIGHEST = 53, 67


class Staff(NamedTuple):
    clef: str
    """G, F or percussion."""
    lanes: list[list[Chord]]

    @property
    def notes(self) -> list[Note]:
        return sorted(note for lane in self.lanes for chord in lane for note in chord)


class Part(NamedTuple):
    name: str
    instrument: str
    staves: list[Staff]

    @property
    def notes(self) -> list[Note]:
        return sorted(note for staff in self.staves for note in staff.notes)


class Layout(NamedTuple):
    bars: list[WrittenBar]
    played_bars: list[WrittenBar]
    """The same bars in the score's own time, where no rest fills one up to a metre."""
    parts: list[Part]
    rounded_count: int
    """How many notes had to move or change their length."""


def lay_out(score: Score) -> Layout:
    played_bars = written_bars(score)
    bar_starts = [bar.start_beats for bar in played_bars]
    notes = quantised(with_plain_ends(score.notes), bar_starts, _ROUNDING_STEPS, is_tidy=is_writable)
    rounded_count = (Counter(score.notes) - Counter(notes)).total()
    end_beats = max((note.start_beats + note.length_beats for note in notes), default=Fraction(0))
    played_bars = written_bars(score._replace(notes=(), length_beats=max(score.length_beats, end_beats)))
    bars = _filled(played_bars)
    if bars != played_bars:
        notes = list(_moved(notes, played_bars, bars))
    voices = voices_from_the_top(notes, key=lambda note: (note.voice, is_drum_kit(note.instrument)))
    parts = [part for (name, _), own_notes in voices.items() for part in _parts(name, own_notes)]
    if len(bars) * sum(len(part.staves) for part in parts) > MAX_STAFF_BARS:
        raise LimitError(
            f"The notation would pass the limit of {MAX_STAFF_BARS:,} bars, over all its staves."
        )
    return Layout(bars, played_bars, parts or [Part("Silence", "piano", [Staff("G", [[]])])], rounded_count)


def _filled(bars: list[WrittenBar]) -> list[WrittenBar]:
    """A bar that no metre measures, such as one cut short inside a triplet, is filled up to a sixteenth."""
    metres = [
        bar.metre if bar.length_beats == bar.metre.bar_beats else Metre(math.ceil(bar.length_beats * 4), 16)
        for bar in bars
    ]
    starts = accumulate((metre.bar_beats for metre in metres), initial=Fraction(0))
    return [WrittenBar(start, metre.bar_beats, metre) for start, metre in zip(starts, metres, strict=False)]


def _moved(notes: list[Note], old_bars: list[WrittenBar], bars: list[WrittenBar]) -> Iterator[Note]:
    old_starts = [bar.start_beats for bar in old_bars]

    def moved(beats: Fraction) -> Fraction:
        index = bisect_right(old_starts, beats) - 1
        return bars[index].start_beats + beats - old_starts[index]

    for note in notes:
        start = moved(note.start_beats)
        yield note._replace(
            start_beats=start, length_beats=moved(note.start_beats + note.length_beats) - start
        )


def _hands(notes: list[Note]) -> list[tuple[str, list[Note]]]:
    """A clef and its notes: two of them for a voice that plays chords or counterpoint over a wide range."""
    if is_drum_kit(notes[0].instrument):
        return [("percussion", notes)]
    pitches = [note.pitch for note in notes]
    is_one_line = len(lanes_of(notes, key=lambda note: note.pitch)) == 1
    if is_one_line or min(pitches) >= _TREBLE_LOWEST or max(pitches) <= _BASS_HIGHEST:
        return [("G" if median(pitches) >= _MIDDLE_C else "F", notes)]
    return [
        ("G", [note for note in notes if note.pitch >= _MIDDLE_C]),
        ("F", [note for note in notes if note.pitch < _MIDDLE_C]),
    ]


def _parts(name: str, notes: list[Note]) -> Iterator[Part]:
    """One part or, where more lanes overlap than a staff holds, several."""
    instrument = Counter(note.instrument for note in notes).most_common(1)[0][0]
    hands = []
    for clef, own_notes in _hands(notes):
        lanes = lanes_of(own_notes)
        hands.append(
            [Staff(clef, lanes[at : at + LANES_A_STAFF]) for at in range(0, len(lanes), LANES_A_STAFF)]
        )
    for number, staves in enumerate(zip_longest(*hands), 1):
        yield Part(
            name if number == 1 else f"{name} ({number})", instrument, [staff for staff in staves if staff]
        )
