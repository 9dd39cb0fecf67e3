from typing import Any

import bpy

from ..base import CueOperator


class CUESMITH_OT_tempo_fit(CueOperator):
    """Give the active tempo point the tempo at which this arrangement lasts as long as the picture"""

    bl_idname = "cuesmith.tempo_fit"
    bl_label = "Fit Tempo Exactly"
    sources = ("SCORE",)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        from ...addon.host.editors.choosing import use_exact_tempo

        use_exact_tempo(scene, cue)
