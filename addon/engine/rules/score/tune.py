"""The tune of a motif, what backs it, and its beats: what the one-click jobs work from."""

from itertools import groupby
from typing import Any

from ...errors import CuesmithError
from ...expression.transforms import is_pitched
from ...score import model
from ..values import lists
from ..values.unknown import as_known
from .containers import Group
from .given import as_motif

_ORNAMENT_SHARE = 0.25


def pitched_notes(motif: model.Motif) -> list[model.Note]:
    return list(filter(is_pitched, motif.notes))


def _without_ornaments(voices: list[list[model.Note]]) -> list[list[model.Note]]:
    """Leaves out a voice that is heard both seldom and briefly, such as a bell over the last bar."""
    starts = [{note.start_beats: note.length_beats for note in notes} for notes in voices]
    most_starts, most_beats = max(map(len, starts)), max(sum(lengths.values()) for lengths in starts)
    return [
        notes
        for notes, lengths in zip(voices, starts, strict=True)
        if len(lengths) > _ORNAMENT_SHARE * most_starts
        or sum(lengths.values()) > _ORNAMENT_SHARE * most_beats
    ]


def _tune_notes(motif: model.Motif) -> list[model.Note]:
    """The top note at each onset of the highest voice, but for those under a higher note that is held."""
    by_voice: dict[str, list[model.Note]] = {}
    for note in pitched_notes(motif):
        by_voice.setdefault(note.voice, []).append(note)
    if not by_voice:
        raise CuesmithError("This motif has no tune: it holds only rests, drums or audio.")
    voices = _without_ornaments(list(by_voice.values()))
    voice = max(voices, key=lambda notes: sum(note.pitch for note in notes) / len(notes))
    tune: list[model.Note] = []
    for start, chord in groupby(voice, lambda note: note.start_beats):
        top = max(chord, key=lambda note: note.pitch)
        if not tune or tune[-1].start_beats + tune[-1].length_beats <= start or top.pitch > tune[-1].pitch:
            tune.append(top)
    return tune


def tune_of(source: Any) -> model.Motif:
    """A motif's top line, one note at a time, in whole semitones."""
    motif = as_motif(source)
    tune = _tune_notes(motif)
    notes = []
    for note, following in zip(tune, [*tune[1:], None], strict=True):
        room = following.start_beats - note.start_beats if following else note.length_beats
        notes.append(note._replace(pitch=round(note.pitch), length_beats=min(note.length_beats, room)))
    return motif._replace(notes=tuple(notes))


def backing_of(source: Any, *, drums: bool = True) -> model.Motif:
    """All of a motif but its tune. Without `drums`, only what has a pitch."""
    motif = as_motif(source)
    tune = set(_tune_notes(motif))
    notes = motif.notes if drums else pitched_notes(motif)
    return motif._replace(notes=tuple(note for note in notes if note not in tune))


def beat_groups(tune: Any) -> list[Group]:
    """A line's notes, gathered so that a group starts on a beat, after a rest, or with a long note."""
    groups: list[list[Any]] = []
    end = None
    for note in lists.members(tune):
        if not getattr(note, "is_note", False):
            raise CuesmithError("Beat groups are made of notes that are sure to be there.")
        start, duration = (as_known(time, "The rhythm") for time in (note.start, note.duration))
        # In 2/2 the harmony may still move by quarters, and in 5/8 it does not move by eighths.
        pulse = note.metre.pulse_beats if note.metre.is_compound else 1
        if start != end or start % pulse == 0 or duration >= pulse:
            groups.append([])
        groups[-1].append(note)
        end = start + duration
    return [Group(notes) for notes in groups]
