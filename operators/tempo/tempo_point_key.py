import bpy
from bpy.props import EnumProperty

from ...addon.host.editors.memory import state
from ...addon.host.tempo import add_point, remove_point
from ..overlay.base import PASS, Pointed, PointerOperator, edited

_ACTIONS = (
    ("PIN", "Pin", "Hold the point's tempo through every fit, or free it", 0),
    ("DELETE", "Delete", "Remove the point", 1),
    ("MENU", "Menu", "Show what can be done with the point", 2),
)


class CUESMITH_OT_tempo_point_key(PointerOperator):
    """Pin or delete the tempo point under the pointer, or else the active one"""

    bl_idname = "cuesmith.tempo_point_key"
    bl_label = "Tempo Point Key"

    action: EnumProperty(name="Action", description="What the key does", items=_ACTIONS)

    def act(self, context: bpy.types.Context, event: bpy.types.Event, pointed: Pointed) -> set[str]:
        target, lane, cue = pointed.target, pointed.screen.lane, pointed.cue
        if lane is None or pointed.editor is not lane:
            return PASS
        index = (target.handle or lane.tempos.active).point_index
        if self.action == "MENU":
            cue.active_tempo_point_index, state.pointer = index or 0, None
            edited()
            bpy.ops.wm.call_menu(name="CUESMITH_MT_tempo_point")
        elif self.action == "PIN":
            point = add_point(cue, 0.0) if index is None else cue.tempo_points[index]
            point.is_pinned = not point.is_pinned
            edited("Pin Tempo Point")
        elif index is not None:
            remove_point(cue, index)
            edited("Remove Tempo Point")
        return {"FINISHED"}
