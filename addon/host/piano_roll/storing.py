"""Writes notes back into a motif's text."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.score.model import Note
from ..migrations import open_for_writing
from ..motifs import built_motif, find_motif

_FINEST_BEAT_DIVISION = 3840


def _exact(beats: Fraction | float) -> Fraction:
    try:
        return (
            beats if isinstance(beats, Fraction) else Fraction(beats).limit_denominator(_FINEST_BEAT_DIVISION)
        )
    except (ValueError, OverflowError, TypeError):
        raise CuesmithError(f"{beats!r} is not a number of beats.") from None


def set_motif_notes(
    scene: bpy.types.Scene, motif: Any, notes: Iterable[Note], *, length_beats: Fraction | float | None = None
) -> None:
    """Give a motif these notes. Its text changes only in the voices that do.

    Without `length_beats` it keeps its length, or grows by whole bars to hold the start of every note.
    """
    from ...engine.motifs import build_motifs
    from ...engine.score.notation_fields import rewritten

    open_for_writing(scene)
    motif = find_motif(scene, motif)
    if motif.kind != "NOTES":
        raise CuesmithError(f"Motif '{motif.name}' is not written as notes, so they cannot be edited.")
    before = built_motif(scene, motif)
    notes = [Note(_exact(note[0]), _exact(note[1]), *note[2:]) for note in notes]
    length = before.length_beats if length_beats is None else _exact(length_beats)
    last_start = max((note.start_beats for note in notes), default=Fraction(0))
    if length_beats is None and last_start >= length:
        length = (last_start // before.metre.bar_beats + 1) * before.metre.bar_beats
    if length <= 0:
        raise CuesmithError("A motif must be longer than 0 beats.")
    text = rewritten(motif.text, before._replace(notes=tuple(notes), length_beats=length), motif.instrument)
    build_motifs([{"name": motif.name, "kind": "notes", "text": text, "instrument": motif.instrument}])
    motif.text = text
