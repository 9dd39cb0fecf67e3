"""Scripting: MIDI in, and cues out to a DAW, a player or a mixer."""

import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy

from ..engine.errors import CuesmithError
from ..host.cues import find_cue
from ..host.exchange.cue_export import Exported, export_to_folder, start_export
from ..host.exchange.cue_sheet import export_cue_sheet
from ..host.exchange.destination import destination
from ..host.exchange.midi_import import import_midi
from ..host.exchange.timecode import frame_to_timecode

__all__ = [
    "export_click_track",
    "export_cue_sheet",
    "export_cues",
    "export_midi",
    "export_mix",
    "export_musicxml",
    "export_stems",
    "frame_to_timecode",
    "import_midi",
]


def _written(exported: Exported) -> list[Path]:
    if exported.errors:
        raise CuesmithError(exported.error_text)
    if exported.warning_text:
        warnings.warn(exported.warning_text, stacklevel=3)
    return exported.paths


def _export(
    scene: bpy.types.Scene, cue: Any, kind: str, path: str | Path, count_in_bars: int = 0
) -> Exported:
    exported = Exported()
    start_export(
        scene, find_cue(scene, cue), {kind: destination(path)}, exported, count_in_bars=count_in_bars
    )
    return exported


def export_midi(scene: bpy.types.Scene, cue: Any, path: str | Path) -> Path:
    """Write a type 1 MIDI file with the tempo map, metres, hits and a track for each voice."""
    return _written(_export(scene, cue, "MIDI", path))[0]


def export_musicxml(scene: bpy.types.Scene, cue: Any, path: str | Path) -> Path:
    """Write a score, compressed if `path` ends in .mxl. A warning tells of notes that had to be rounded."""
    return _written(_export(scene, cue, "MUSICXML", path))[0]


def export_mix(scene: bpy.types.Scene, cue: Any, path: str | Path) -> Path:
    """Write the cue's sound as .wav, .flac or .ogg."""
    return _written(_export(scene, cue, "MIX", path))[0]


def export_stems(scene: bpy.types.Scene, cue: Any, folder: str | Path) -> list[Path]:
    """Write a WAV file for each voice. Together they add up to the mix."""
    return _written(_export(scene, cue, "STEMS", folder))


def export_click_track(scene: bpy.types.Scene, cue: Any, path: str | Path, *, count_in_bars: int = 0) -> Path:
    """Write a metronome that follows the cue's bars and tempo. A count-in starts it that much earlier."""
    return _written(_export(scene, cue, "CLICK", path, count_in_bars))[0]


def export_cues(
    scene: bpy.types.Scene,
    folder: str | Path,
    cues: Iterable[Any] | None = None,
    *,
    kinds: Iterable[str] | None = None,
    overwrite: bool = False,
) -> list[Path]:
    """Export `cues`, or all, under their own names. `kinds` defaults to those chosen in the Export panel.

    If any cue fails, the others are still written, and then one error names those that failed.
    """
    return _written(export_to_folder(scene, folder, cues, kinds=kinds, overwrite=overwrite))
