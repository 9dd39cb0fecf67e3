"""The scene's cues as a cue sheet."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy

from ...engine.errors import CuesmithError
from ..anchors import Timeline
from ..pipeline import cue_piece
from ..properties.cue import NOTE_SOURCES
from ..timing import cue_timing
from .destination import destination
from .timecode import scene_timecode

if TYPE_CHECKING:
    from ...engine.exchange.cue_sheet import SheetCue


def export_cue_sheet(scene: bpy.types.Scene, path: str | Path, *, delimiter: str = ",") -> Path:
    """Write every cue and hit as CSV. A cue that has lost an anchor or does not fit is listed with why."""
    from ...engine.exchange.cue_sheet import write_cue_sheet

    if not scene.cuesmith.cues:
        raise CuesmithError("The scene has no cues to list.")
    path = destination(path)
    timecode, zero_frame = scene_timecode(scene)
    timeline = Timeline(scene)
    cues = [_sheet_cue(scene, cue, timeline) for cue in scene.cuesmith.cues]
    write_cue_sheet(path, cues, timecode, zero_frame=zero_frame, delimiter=delimiter)
    return path


def _sheet_cue(scene: bpy.types.Scene, cue: Any, timeline: Timeline) -> "SheetCue":
    from ...engine.exchange.cue_sheet import SheetCue

    source = cue.bl_rna.properties["source"].enum_items[cue.source].name
    row = SheetCue(cue.name, source, cue.score.expression if cue.source == "SCORE" else "")
    try:
        timing = cue_timing(scene, cue, timeline)
        hits = tuple((hit.name, frame) for hit, frame, _ in timing.hits)
        row = row._replace(span_frames=(timing.start_frame, timing.end_frame), hits=hits)
        return row._replace(piece=cue_piece(scene, cue)) if cue.source in NOTE_SOURCES else row
    except CuesmithError as error:
        return row._replace(problem=str(error))
