from typing import Any

import bpy
from bpy.props import IntProperty

from ..base import CueOperator


class CUESMITH_OT_count_pin(CueOperator):
    """Hold this part at its count through every refit, or free it again"""

    bl_idname = "cuesmith.count_pin"
    bl_label = "Pin Count"
    sources = ("SCORE",)

    part: IntProperty(
        name="Part", description="Its place among the open parts of the expression, from 0", min=0
    )
    count: IntProperty(name="Count", description="The count to hold. -1 frees the part", min=-1)

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        from ...addon.host.choices import pin_count

        pin_count(scene, cue, self.part, None if self.count < 0 else self.count)
