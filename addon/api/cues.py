"""Scripting: motifs, cues, hits, fits and renders."""

from typing import Any

import bpy

from ..engine.errors import CuesmithError, FileError, LimitError, TextError
from ..engine.fitting.request import Fit, FitError
from ..host import status, strips, tempo
from ..host.choices import choose, forget_choice, pin_count, solutions, steady_tempos
from ..host.cues import add_cue, add_hit, find_cue, remove_cue, remove_hit
from ..host.migrations import open_for_writing
from ..host.motifs import add_motif, remove_motif
from ..host.pipeline import cue_piece, render, update
from ..host.properties.cue import MAX_BPM, MIN_BPM
from ..host.sources.score import fitted
from ..host.storage import clean_up
from ..host.values import checked_number

__all__ = [
    "CuesmithError",
    "FileError",
    "FitError",
    "LimitError",
    "TextError",
    "add_cue",
    "add_hit",
    "add_motif",
    "add_tempo_point",
    "choose",
    "clean_up",
    "cue_fit",
    "cue_piece",
    "cue_status",
    "cue_strips",
    "find_cue",
    "forget_choice",
    "pin_count",
    "remove_cue",
    "remove_hit",
    "remove_motif",
    "render",
    "solutions",
    "steady_tempos",
    "update",
]


def add_tempo_point(
    scene: bpy.types.Scene, cue: Any, seconds: float, bpm: float, *, pinned: bool = False
) -> Any:
    """Add a corner to the cue's wanted tempo curve. A pinned one keeps its tempo in every fit."""
    open_for_writing(scene)
    seconds = checked_number(seconds, "The time in seconds")
    bpm = checked_number(bpm, "The tempo in bpm", MIN_BPM, MAX_BPM)
    return tempo.add_point(find_cue(scene, cue), seconds, bpm, pinned=bool(pinned))


def cue_fit(scene: bpy.types.Scene, cue: Any) -> Fit:
    """The counts, the tempo curve and each hit's error for a score cue, as the picture is now."""
    return fitted(scene, find_cue(scene, cue)).fit


def cue_status(scene: bpy.types.Scene, cue: Any) -> status.CueStatus:
    """Whether the cue's sound still fits the picture, and what changed."""
    return status.check_cue(scene, find_cue(scene, cue))


def cue_strips(scene: bpy.types.Scene, cue: Any) -> list[Any]:
    """The sound strip that plays the cue, or the pieces that it was split into."""
    return strips.cue_strips(scene, find_cue(scene, cue))
