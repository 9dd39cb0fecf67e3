import bpy

from ...addon.host import jobs
from ...addon.host.editors.memory import is_timeline, state
from .base import PASS, pointed_at
from .cue_pick import is_over_strip


class CUESMITH_OT_pointer_track(bpy.types.Operator):
    """Light up what is under the pointer in Cuesmith's editors, and show its tooltip"""

    bl_idname = "cuesmith.pointer_track"
    bl_label = "Track Pointer"
    bl_options = {"INTERNAL"}

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return state.pointer is not None or is_timeline(context)

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        pointed, before = pointed_at(context, event), state.pointer
        if pointed is None or (pointed.editor is pointed.screen.band and is_over_strip(context, pointed)):
            state.pointer = None
            has_changed = before is not None
        else:
            state.pointer = (context.region.as_pointer(), pointed.x, pointed.y)
            has_changed = before is None or pointed.screen.find(*before[1:])[1] != pointed.target
        if has_changed:
            jobs.redraw_sequencers()
        return PASS
