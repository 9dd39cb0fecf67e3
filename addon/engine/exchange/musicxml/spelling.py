"""Where a pitch stands on the staff: key signatures, letters and accidentals, and the places of drums."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ...score.model import Note

_LETTERS_BY_FIFTHS = "FCGDAEB"
_ACCIDENTALS = {
    -2: "flat-flat",
    -1.5: "three-quarters-flat",
    -1: "flat",
    -0.5: "quarter-flat",
    0: "natural",
    0.5: "quarter-sharp",
    1: "sharp",
    1.5: "three-quarters-sharp",
    2: "double-sharp",
}
_DRUM_PLACES = {
    35: "E4",
    36: "F4",
    37: "C5x",
    38: "C5",
    39: "C5x",
    40: "C5",
    41: "G4",
    42: "G5x",
    43: "A4",
    44: "D4x",
    45: "B4",
    46: "G5o",
    47: "D5",
    48: "E5",
    49: "A5x",
    50: "F5",
    51: "F5x",
    52: "B5x",
    53: "F5d",
    54: "D5x",
    55: "B5x",
    56: "E5d",
    57: "B5x",
    59: "D5x",
}
_NOTEHEADS = {"": "", "x": "x", "o": "circle-x", "d": "diamond"}
_OTHER_DRUM_PLACES = ("E4d", "G4d", "A4d", "B4d", "C5d", "D5d")


class Spelling(NamedTuple):
    letter: str
    alteration: float
    """Semitones."""
    octave: int


def key_fifths(notes: Iterable[Note]) -> int:
    """The key signature, in sharps or minus flats, under which the least music needs accidentals."""
    beats_by_class: dict[int, float] = defaultdict(float)
    for note in notes:
        beats_by_class[round(note.pitch) % 12] += float(note.length_beats)

    def beats_in_key(fifths: int) -> float:
        return round(sum(beats_by_class[7 * (fifths + step) % 12] for step in range(-1, 6)), 6)

    return max(sorted(range(-5, 7), key=abs), key=beats_in_key)


def spelled(pitch: float, fifths: int) -> Spelling:
    """The spelling nearest the key on the line of fifths: from E flat to G sharp in C major."""
    nearest = round(pitch)
    place = (7 * nearest - fifths + 3) % 12 + fifths - 3
    sharps, letter = divmod(place + 1, 7)
    octave = (nearest - sharps) // 12 - 1
    # MusicXML has no octave below 0.
    return Spelling(_LETTERS_BY_FIFTHS[letter], round(sharps + pitch - nearest, 4), max(octave, 0))


def accidentals(struck: Iterable[Note], fifths: int) -> dict[tuple[Fraction, float], str]:
    """The signs that the notes struck in one bar of one staff need, by their start and pitch."""
    in_force: dict[tuple[str, int], float] = {}
    signs = {}
    for note in sorted(struck):
        letter, alteration, octave = spelled(note.pitch, fifths)
        in_key = (fifths + 6 - _LETTERS_BY_FIFTHS.index(letter)) // 7
        shown = round(alteration * 2) / 2
        if shown != in_force.get((letter, octave), in_key) and shown in _ACCIDENTALS:
            signs[note.start_beats, note.pitch] = _ACCIDENTALS[shown]
        in_force[letter, octave] = shown
    return signs


def drum_place(key: int) -> tuple[str, int, str]:
    """The letter and octave of a drum's line on the staff, and its notehead if that is not the usual one."""
    place = _DRUM_PLACES.get(key, _OTHER_DRUM_PLACES[key % len(_OTHER_DRUM_PLACES)])
    return place[0], int(place[1]), _NOTEHEADS[place[2:]]
