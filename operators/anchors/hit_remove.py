from typing import Any

import bpy
from bpy.props import BoolProperty

from ...addon.host.cues import active_cue, remove_hit
from ...addon.host.items import active_item
from ..base import CueOperator


class CUESMITH_OT_hit_remove(CueOperator):
    """Remove the active hit. Its marker, strip or keyframe stays"""

    bl_idname = "cuesmith.hit_remove"
    bl_label = "Remove Hit"

    all: BoolProperty(name="All", description="Remove every hit of the cue", options={"SKIP_SAVE"})

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        return "Remove every hit of the cue. Markers, strips and keyframes stay" if properties.all else ""

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        cue = active_cue(scene)
        return "The cue has no hits" if cue and not cue.hits else super().hindrance(context, scene)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        remove_hit(scene, cue, active_item(cue.hits, cue.active_hit_index) or cue.hits[-1])
        while self.all and cue.hits:
            remove_hit(scene, cue, cue.hits[0])
