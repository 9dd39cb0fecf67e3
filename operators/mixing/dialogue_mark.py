import bpy
from bpy.props import BoolProperty

from ...addon.host import compat
from ...addon.host.dialogue import mark_dialogue, sound_strips_in
from ..base import SceneOperator


class CUESMITH_OT_dialogue_mark(SceneOperator):
    """Mark the selected sound strips as dialogue that cues duck under, or take the mark off"""

    bl_idname = "cuesmith.dialogue_mark"
    bl_label = "Mark as Dialogue"

    is_dialogue: BoolProperty(
        name="Dialogue", description="Off takes the mark away", default=True, options={"SKIP_SAVE"}
    )

    @classmethod
    def hindrance(cls, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        return "" if sound_strips_in(compat.selected_strips(scene)) else "Select a sound strip first"

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        mark_dialogue(compat.selected_strips(scene), is_dialogue=self.is_dialogue)
