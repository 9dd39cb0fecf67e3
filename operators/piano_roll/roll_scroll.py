import bpy

from ...addon.host.piano_roll import gestures
from ...addon.host.piano_roll.layout import Roll, Target
from ...addon.host.piano_roll.stance import stance
from .base import RollOperator

_WHEEL_PIXELS = 30
_WHEEL_ZOOM = 1.3
_ZOOM_A_PIXEL = 1.01


class CUESMITH_OT_roll_scroll(RollOperator):
    """Scroll or zoom the piano roll"""

    bl_idname = "cuesmith.roll_scroll"
    bl_label = "Scroll Piano Roll"

    def act_on(
        self, context: bpy.types.Context, event: bpy.types.Event, roll: Roll, target: Target
    ) -> set[str]:
        right, up = event.mouse_prev_x - event.mouse_x, event.mouse_prev_y - event.mouse_y
        turn = 1 if event.type == "WHEELUPMOUSE" else -1
        if event.type == "TRACKPADPAN":
            gestures.scroll(roll, stance, right, up)
        elif event.type == "TRACKPADZOOM":
            gestures.zoom(roll, stance, event.mouse_region_x, _ZOOM_A_PIXEL**right)
        elif event.ctrl and event.shift:
            gestures.zoom_rows(roll, stance, _WHEEL_ZOOM**-turn)
        elif event.ctrl:
            gestures.zoom(roll, stance, event.mouse_region_x, _WHEEL_ZOOM**-turn)
        elif event.shift:
            gestures.scroll(roll, stance, -2 * turn * _WHEEL_PIXELS * roll.scale, 0)
        else:
            gestures.scroll(roll, stance, 0, turn * _WHEEL_PIXELS * roll.scale)
        return {"FINISHED"}
