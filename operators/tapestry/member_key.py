import bpy

from ...addon.host.tapestry.lane import lane_in
from ..overlay.base import PASS, PointerOperator


class CUESMITH_OT_member_key(PointerOperator):
    """Take the active member off the timeline, and not the strips that lie under its lane"""

    bl_idname = "cuesmith.member_key"
    bl_label = "Delete Member"

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        lane = lane_in(context)
        if lane is None or not lane.frame.contains(event.mouse_region_x, event.mouse_region_y):
            return PASS
        return bpy.ops.cuesmith.member_remove("EXEC_DEFAULT", True)
