from typing import Any

import bpy
from bpy.props import BoolProperty

from ...addon.host.cues import remove_cue
from ..base import CueOperator


class CUESMITH_OT_cue_remove(CueOperator):
    """Remove the active cue and its strip"""

    bl_idname = "cuesmith.cue_remove"
    bl_label = "Remove Cue"

    keep_strip: BoolProperty(
        name="Keep Strip",
        description="Leave its sound on the timeline, as an ordinary strip",
        options={"SKIP_SAVE"},
    )

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        return (
            "Remove the active cue, and leave its sound as an ordinary strip" if properties.keep_strip else ""
        )

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        remove_cue(scene, cue, keep_strip=self.keep_strip)
