"""What the transformations do to notes. Stretching is a matter of lengths, and lives with those."""

from fractions import Fraction

from ..audio.catalog import is_drum_kit
from ..score.model import Note, is_loop
from .nodes import Transform


def is_pitched(note: Note) -> bool:
    return not (is_drum_kit(note.instrument) or is_loop(note.instrument))


def in_range(pitch: float) -> float:
    """Folded back by octaves, so that a long rising sequence stays playable."""
    if pitch > 127:
        pitch = 127 - (127 - pitch) % 12
    elif pitch < 0:
        pitch %= 12
    return int(pitch) if pitch == int(pitch) else pitch


def _repitched(notes: list[Note], sign: int, offset: float) -> list[Note]:
    return [
        note._replace(pitch=in_range(sign * note.pitch + offset)) if is_pitched(note) else note
        for note in notes
    ]


def transform_notes(
    node: Transform, turn: int, notes: list[Note], start_beats: Fraction, end_beats: Fraction
) -> list[Note]:
    """`notes`, which fill the span from `start_beats` to `end_beats`, as pass `turn` plays them."""
    if node.function == "transpose":
        return _repitched(notes, 1, float(node.amount(turn)))
    if node.function == "invert":
        first = min(filter(is_pitched, notes), key=lambda note: (note.start_beats, -note.pitch), default=None)
        if first is None:
            return notes
        return _repitched(notes, -1, 2 * (float(node.amount(turn)) if node.values else first.pitch))
    if node.function == "reverse":
        return [_mirrored(note, start_beats, end_beats) for note in notes]
    if node.function in ("louder", "softer"):
        change = round(node.amount(turn)) * (1 if node.function == "louder" else -1)
        return [note._replace(velocity=min(127, max(1, note.velocity + change))) for note in notes]
    return notes


def _mirrored(note: Note, start_beats: Fraction, end_beats: Fraction) -> Note:
    note_end = min(note.start_beats + note.length_beats, end_beats)
    return note._replace(start_beats=start_beats + end_beats - note_end)
