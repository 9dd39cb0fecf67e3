"""Brings a MIDI file into a scene as motifs and, if asked, as a cue that plays them."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError, LimitError
from ...engine.score.model import DEFAULT_INSTRUMENT, Motif
from ..cues import add_cue
from ..migrations import open_for_writing
from ..motifs import add_motif, free_motif_name, remove_motif
from ..properties.anchor import MAX_FRAME
from ..properties.cue import MAX_BPM, MIN_BPM
from ..sounds import absolute_path
from ..timing import MAX_CUE_HOURS, scene_frame_rate
from ..values import checked_number, checked_whole

if TYPE_CHECKING:
    from ...engine.exchange.midi_motifs import Excerpt

MAX_MOTIFS = 1000
_NAME_CHARACTERS = 12
"""Of a file's name: an expression repeats it for every motif."""


class MidiImport(NamedTuple):
    motif_names: list[str]
    expression: str
    """Plays the motifs as the file does."""
    cue: Any | None


def import_midi(
    scene: bpy.types.Scene,
    path: str | Path,
    *,
    name: str = "",
    tracks: int | str | Iterable[int | str] | None = None,
    first_bar: int = 1,
    last_bar: int | None = None,
    bars_per_motif: int | None = None,
    quantise: str = "",
    pedal: bool = True,
    ignore_velocities: bool = False,
    cue_frame: float | None = None,
) -> MidiImport:
    """Add a file, or some of its tracks and bars, as motifs. If anything is refused, nothing is added.

    `tracks` takes numbers from 1, or names. `bars_per_motif` splits the music, and equal motifs are merged.
    `quantise` is a grid in the motif notation's lengths, such as "s", or several to choose from: "s 1/3".
    `cue_frame` adds a cue that starts there, with the file's tempo map, levels and pans.
    """
    from ...engine.exchange.midi_motifs import song_excerpt
    from ...engine.exchange.midi_reader import read_midi
    from ...engine.exchange.quantise import parse_grid
    from ...engine.exchange.repeats import folded_expression

    open_for_writing(scene)
    if cue_frame is not None:
        checked_number(cue_frame, "cue_frame", -MAX_FRAME, MAX_FRAME)
    for what, bars in (("first_bar", first_bar), ("last_bar", last_bar), ("bars_per_motif", bars_per_motif)):
        if bars is not None:
            checked_whole(bars, what)
    song = read_midi(absolute_path(path))
    excerpt = song_excerpt(
        song,
        tracks=[tracks] if isinstance(tracks, int | str) else None if tracks is None else list(tracks),
        first_bar=first_bar,
        last_bar=last_bar,
        bars_per_motif=bars_per_motif,
        steps_beats=parse_grid(str(quantise or "")),
        pedal=pedal,
        ignore_velocities=ignore_velocities,
    )
    if len(excerpt.motifs) > MAX_MOTIFS:
        raise LimitError(
            f"'{song.name}' would make {len(excerpt.motifs):,} motifs, and the limit is {MAX_MOTIFS:,}. "
            "Put more bars in each, or import fewer bars."
        )
    stem = name or song.name[:_NAME_CHARACTERS]
    names: list[str] = []
    try:
        for number, motif in enumerate(excerpt.motifs, 1):
            names.append(_add(scene, f"{stem}_{number}" if len(excerpt.motifs) > 1 else stem, motif))
        expression = folded_expression([names[index] for index in excerpt.order])
        cue = (
            None if cue_frame is None else _add_cue(scene, name or song.name, excerpt, expression, cue_frame)
        )
    except BaseException:
        for added in reversed(names):
            remove_motif(scene, added)
        raise
    return MidiImport(names, expression, cue)


def _add(scene: bpy.types.Scene, wish: str, motif: Motif) -> str:
    from ...engine.score.notation_writer import motif_to_text

    uses = Counter(note.instrument for note in motif.notes)
    instrument = max(uses, key=uses.__getitem__, default=DEFAULT_INSTRUMENT)
    text = motif_to_text(motif, instrument=instrument)
    return add_motif(scene, free_motif_name(scene, wish), text, instrument=instrument).name


def _check_cue(name: str, excerpt: "Excerpt", expression: str) -> None:
    from ...engine.expression.tokens import MAX_EXPRESSION_CHARACTERS

    if excerpt.seconds > MAX_CUE_HOURS * 3600:
        raise LimitError(
            f"'{name}' is longer than a cue's limit of {MAX_CUE_HOURS} hours. Import fewer bars."
        )
    if len(expression) > MAX_EXPRESSION_CHARACTERS:
        raise LimitError(
            f"The expression would pass the limit of {MAX_EXPRESSION_CHARACTERS:,} characters. "
            "Put more bars in each motif, or give them a shorter name."
        )
    for seconds, bpm in excerpt.tempo.points:
        if not MIN_BPM <= bpm <= MAX_BPM:
            raise CuesmithError(
                f"'{name}' has a tempo of {bpm:g} bpm at {seconds:.2f} s, and a cue takes {MIN_BPM:g} to "
                f"{MAX_BPM:g}. Import other bars, or the motifs without a cue."
            )


def _add_cue(scene: bpy.types.Scene, name: str, excerpt: "Excerpt", expression: str, frame: float) -> Any:
    _check_cue(name, excerpt, expression)
    end_frame = float(frame + Fraction(excerpt.seconds) * scene_frame_rate(scene))
    points = excerpt.tempo.points
    cue = add_cue(scene, name, start=frame, end=end_frame, expression=expression, bpm=points[0].bpm)
    # Scaling keeps the file's tempo changes as they are when the cue's end moves.
    cue.score.tempo_mode = "SCALE"
    for seconds, bpm in points if len(points) > 1 else ():
        point = cue.tempo_points.add()
        point.seconds, point.bpm = seconds, bpm
    for balance in excerpt.balance:
        voice = cue.mix.voices.add()
        voice.name, voice.level_db, voice.pan = balance.name, balance.level_db, balance.pan
    return cue
