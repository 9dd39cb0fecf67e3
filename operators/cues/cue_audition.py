from typing import Any

import bpy

from ...addon.host import audition
from ..base import CueOperator


class CUESMITH_OT_cue_audition(CueOperator):
    """Hear the active cue as it is set now, from the playhead if inside it. Its strip stays as it is"""

    bl_idname = "cuesmith.cue_audition"
    bl_label = "Audition Cue"
    bl_options: set[str] = set()

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        audition.play_cue(scene, cue)


class CUESMITH_OT_audition_stop(bpy.types.Operator):
    """Stop what is being auditioned"""

    bl_idname = "cuesmith.audition_stop"
    bl_label = "Stop Audition"

    def execute(self, context: bpy.types.Context) -> set[str]:
        audition.stop()
        return {"FINISHED"}
