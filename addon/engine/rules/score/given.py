"""Music that is written already, as part of a score with unknowns."""

from typing import Any

from ...errors import CuesmithError, LimitError
from ...score import model
from ...score.notation import parse_motif
from ..values.effort import spend
from ..values.unknown import describe, ratio
from .containers import MAX_ITEMS, Sequence, Together
from .notes import Note


def as_motif(source: Any) -> model.Motif:
    if isinstance(source, str):
        spend(4 * len(source))
        return parse_motif(source, name="given")
    if not isinstance(source, model.Motif):
        raise CuesmithError(
            f'Expected a motif, or notes in quotes such as "C4:q E4", not {describe(source)}.'
        )
    return source


def _strands(notes: list[model.Note]) -> list[list[model.Note]]:
    """One voice's notes as lines without overlaps. The first takes the top of each chord."""
    strands: list[list[model.Note]] = []
    for note in sorted(notes, key=lambda note: (note.start_beats, -note.pitch)):
        for strand in strands:
            if strand[-1].start_beats + strand[-1].length_beats <= note.start_beats:
                strand.append(note)
                break
        else:
            strands.append([note])
    return strands


def _sequence(strand: list[model.Note], pitch: Any) -> Sequence:
    items: list[Note] = []
    end: Any = 0
    for note in strand:
        items.append(
            Note(
                note.pitch if pitch is None else pitch,
                ratio(note.length_beats, 1),
                note.velocity,
                articulation=note.articulation,
                offset=ratio(note.start_beats - end, 1),
                instrument=note.instrument,
            )
        )
        end = note.start_beats + note.length_beats
    return Sequence(items)


def given(source: Any, *, pitch: Any = None, **placing: Any) -> Together:
    """A motif, or motif text, as it is. With `pitch`, its rhythm with new pitches from that domain."""
    motif = as_motif(source)
    if len(motif.notes) >= MAX_ITEMS:
        raise LimitError(f"Rules take a motif of fewer than {MAX_ITEMS:,} notes.")
    by_voice: dict[str, list[model.Note]] = {}
    for note in motif.notes:
        note = note._replace(instrument=placing.get("instrument") or note.instrument)
        is_unnamed = placing.get("voice") or note.voice == note.instrument
        by_voice.setdefault("" if is_unnamed else note.voice, []).append(note)
    parts = [
        Together([_sequence(strand, pitch) for strand in _strands(notes)], voice=voice)
        for voice, notes in by_voice.items()
    ]
    return Together(parts, length=ratio(motif.length_beats, 1), **{"metre": motif.metre, **placing})
