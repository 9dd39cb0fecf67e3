from typing import Any

import bpy

from ...addon.host.properties.cue import NOTE_SOURCES
from ...addon.host.tempo import remove_point
from ..base import CueOperator


class CUESMITH_OT_tempo_point_remove(CueOperator):
    """Remove the active tempo point"""

    bl_idname = "cuesmith.tempo_point_remove"
    bl_label = "Remove Tempo Point"
    sources = NOTE_SOURCES

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        if cue.tempo_points:
            remove_point(cue, max(0, min(cue.active_tempo_point_index, len(cue.tempo_points) - 1)))
