import bpy

from ...addon.host import compat
from ...addon.host.dialogue import sound_strips_in
from ...addon.host.loops import add_loops
from ..base import SceneOperator


class CUESMITH_OT_loop_from_strip(SceneOperator):
    """Make a motif of each selected sound strip, as it is trimmed. The strips stay as they are"""

    bl_idname = "cuesmith.loop_from_strip"
    bl_label = "Loop from Strips"

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "" if sound_strips_in(compat.selected_strips(scene)) else "Select a sound strip first"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        names = [
            f"'{motif.name}'" for motif in add_loops(scene, sound_strips_in(compat.selected_strips(scene)))
        ]
        return f"Added {', '.join(names)}. Check the length in beats"
