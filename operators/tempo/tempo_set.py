from typing import Any

import bpy
from bpy.props import BoolProperty, FloatProperty

from ...addon.host.items import active_item
from ...addon.host.properties.cue import MAX_BPM, MIN_BPM, NOTE_SOURCES
from ...addon.host.tempo import set_steady_tempo
from ..base import CueOperator


class CUESMITH_OT_tempo_set(CueOperator):
    """Give the active tempo point this tempo"""

    bl_idname = "cuesmith.tempo_set"
    bl_label = "Set Tempo"
    sources = NOTE_SOURCES

    bpm: FloatProperty(name="Tempo", description="Beats a minute", default=120.0, min=MIN_BPM, max=MAX_BPM)
    steady: BoolProperty(
        name="Steady", description="Use it throughout, in place of the tempo points", options={"SKIP_SAVE"}
    )

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        return "Want this tempo throughout the cue, in place of any tempo points" if properties.steady else ""

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        point = active_item(cue.tempo_points, cue.active_tempo_point_index)
        if self.steady or point is None:
            set_steady_tempo(cue, self.bpm)
        else:
            point.bpm = self.bpm
