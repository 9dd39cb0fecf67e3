from typing import Any

import bpy

from ..base import CueOperator


class CUESMITH_OT_sonograph_reread(CueOperator):
    """Make the cue stale after a change that goes unnoticed, such as to a material in a scene strip"""

    bl_idname = "cuesmith.sonograph_reread"
    bl_label = "Read Picture Again"
    sources = ("SONOGRAPH",)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        cue.sonograph.picture_revision += 1
