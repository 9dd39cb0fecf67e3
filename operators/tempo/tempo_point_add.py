from typing import Any

import bpy

from ...addon.host.properties.cue import NOTE_SOURCES
from ...addon.host.tempo import add_point
from ...addon.host.timing import cue_timing
from ..base import CueOperator


class CUESMITH_OT_tempo_point_add(CueOperator):
    """Add a tempo point at the playhead, or at the nearer end of the cue if the playhead is outside it"""

    bl_idname = "cuesmith.tempo_point_add"
    bl_label = "Add Tempo Point"
    sources = NOTE_SOURCES

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        timing = cue_timing(scene, cue)
        add_point(cue, max(0.0, float(min(timing.seconds_at(scene.frame_current), timing.seconds))))
