"""Scripting: motifs, cues, hits, fits and renders."""

from ..engine.errors import CuesmithError, FileError, LimitError, TextError
from ..host.cues import add_cue, add_hit, find_cue, remove_cue, remove_hit
from ..host.motifs import add_motif, remove_motif
from ..host.pipeline import cue_piece, render, update
from ..host.storage import clean_up

__all__ = [
    "CuesmithError",
    "FileError",
    "LimitError",
    "TextError",
    "add_cue",
    "add_hit",
    "add_motif",
    "clean_up",
    "cue_piece",
    "find_cue",
    "remove_cue",
    "remove_hit",
    "remove_motif",
    "render",
    "update",
]
