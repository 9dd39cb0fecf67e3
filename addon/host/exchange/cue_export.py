"""Writes cues as MIDI, MusicXML and audio, as the picture is now."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from .. import jobs
from ..cues import enum_choice, find_cues
from ..pipeline import cue_job
from ..properties.cue import NOTE_SOURCES
from ..properties.exchange import EXPORT_KINDS
from ..timing import cue_timing
from ..values import checked_whole
from .destination import destination
from .timecode import scene_timecode

# No safe stem holds a space, so one cue's click track cannot take the name of another's mix.
_ENDINGS = {"MIDI": ".mid", "MUSICXML": ".musicxml", "MIX": ".wav", "STEMS": " stems", "CLICK": " click.wav"}


@dataclass
class Exported:
    """What an export wrote. In the window it fills as the work ends."""

    paths: list[Path] = field(default_factory=list)
    rounded_notes: int = 0
    """How many notes the MusicXML moved, to rhythms that can be written."""
    errors: dict[str, str] = field(default_factory=dict)
    """By the names of the cues."""

    @property
    def error_text(self) -> str:
        return "\n".join(f"Cue '{name}': {error}" for name, error in self.errors.items())

    @property
    def warning_text(self) -> str:
        return (
            f"Notes rounded to a rhythm in the MusicXML: {self.rounded_notes}" if self.rounded_notes else ""
        )


def start_export(
    scene: bpy.types.Scene,
    cue: Any,
    paths: dict[str, Path],
    exported: Exported,
    *,
    count_in_bars: int = 0,
    overwrite: bool = True,
) -> None:
    """Write one cue's `paths`, by kind, and note the outcome in `exported`."""
    name = cue.name

    def finish(result: dict[str, Any]) -> None:
        exported.paths += map(Path, result["paths"])
        exported.rounded_notes += result["rounded_notes"]

    def fail(message: str) -> None:
        exported.errors[name] = message

    try:
        if cue.source not in NOTE_SOURCES and set(paths) != {"MIX"}:
            raise CuesmithError(
                f"A {cue.source.lower()} has no notes or voices. Only its mix can be exported."
            )
        timecode, zero_frame = scene_timecode(scene)
        arguments = {
            "job": cue_job(scene, cue),
            "title": name,
            "paths": {kind: str(path) for kind, path in paths.items()},
            "overwrite": overwrite,
            "count_in_bars": checked_whole(count_in_bars, "count_in_bars"),
            "start_frames": str(cue_timing(scene, cue).start_frame - zero_frame),
            "drop_frame": timecode.drop_frame,
        }
    except CuesmithError as error:
        fail(str(error))
        return
    jobs.start("exchange.export:export_cue", arguments, label=f"Export {name}", on_done=finish, on_error=fail)


def export_to_folder(
    scene: bpy.types.Scene,
    folder: str | Path,
    cues: Iterable[Any] | None = None,
    *,
    kinds: Iterable[str] | None = None,
    overwrite: bool = False,
) -> Exported:
    """Export `cues`, or all, under their own names. One cue's error stops no other."""
    from ...engine.audio.stems import stem_paths

    project = scene.cuesmith
    kinds = project.exchange.kinds if kinds is None else [kinds] if isinstance(kinds, str) else kinds
    wanted = {enum_choice(kind, EXPORT_KINDS, "a kind of export") for kind in kinds}
    if not wanted:
        raise CuesmithError("Choose at least one kind of file to export.")
    chosen = list(project.cues) if cues is None else find_cues(scene, cues)
    if not chosen:
        raise CuesmithError("There are no cues to export.")
    # Named among all the cues, so that a cue's files are called the same when it is exported alone.
    distinct = stem_paths(destination(folder), "", project.cues.keys())
    base_by_uid = dict(zip((cue.uid for cue in project.cues), distinct, strict=True))
    exported = Exported()
    for cue in chosen:
        base = base_by_uid[cue.uid]
        # A cue with no notes is its own only stem.
        own = {"MIX"} if cue.source not in NOTE_SOURCES and wanted & {"MIX", "STEMS"} else wanted
        paths = {kind: base.with_name(base.stem + ending) for kind, ending in _ENDINGS.items() if kind in own}
        if cue.source in NOTE_SOURCES or "MIX" in paths or len(chosen) == 1:
            count_in_bars = project.exchange.count_in_bars
            start_export(scene, cue, paths, exported, count_in_bars=count_in_bars, overwrite=overwrite)
    return exported
