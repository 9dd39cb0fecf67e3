import bpy

from ...addon.host.piano_roll import view
from ...addon.host.piano_roll.hints import hint_for
from ...addon.host.piano_roll.stance import stance
from ..overlay.base import PASS
from .base import RollOperator


class CUESMITH_OT_roll_hover(RollOperator):
    """Say what is under the pointer in the piano roll"""

    bl_idname = "cuesmith.roll_hover"
    bl_label = "Piano Roll Hint"

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        roll = view.roll_in(context)
        target = roll.target_at(event.mouse_region_x, event.mouse_region_y) if roll else None
        hint = hint_for(roll, target) if roll and target else ""
        if hint != stance.hint:
            stance.hint = hint
            context.region.tag_redraw()
        return PASS
