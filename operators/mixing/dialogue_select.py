import bpy

from ...addon.host import compat
from ...addon.host.dialogue import dialogue_strips
from ..base import SceneOperator


class CUESMITH_OT_dialogue_select(SceneOperator):
    """Select the strips that are marked as dialogue"""

    bl_idname = "cuesmith.dialogue_select"
    bl_label = "Select Dialogue"

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "" if dialogue_strips(compat.all_strips(scene)) else "No strip is marked as dialogue"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        for strip in compat.all_strips(scene):
            strip.select = strip.cuesmith_is_dialogue
