import bpy

from ...addon.host import compat
from .base import PASS, Pointed, PointerOperator, edited

_HANDLE_PIXELS = 6


def is_over_strip(context: bpy.types.Context, pointed: Pointed) -> bool:
    """A strip that lies under the band keeps its clicks, those on its handles too."""
    editor = pointed.scene.sequence_editor
    if editor is None:
        return False
    frame, channel = context.region.view2d.region_to_view(pointed.x, pointed.y)
    viewport = pointed.screen.band.viewport
    reach = _HANDLE_PIXELS * viewport.scale / viewport.pixels_per_frame
    return any(
        strip.channel == channel // 1
        and compat.left_frame(strip) - reach <= frame <= compat.right_frame(strip) + reach
        for strip in compat.child_strips(editor.meta_stack[-1] if editor.meta_stack else editor)
    )


class CUESMITH_OT_cue_pick(PointerOperator):
    """Make the cue and the section under the pointer the active ones. A double click opens RepChooser"""

    bl_idname = "cuesmith.cue_pick"
    bl_label = "Pick Cue"

    def act(self, context: bpy.types.Context, event: bpy.types.Event, pointed: Pointed) -> set[str]:
        if pointed.editor is not pointed.screen.band or is_over_strip(context, pointed):
            return PASS
        project, box = pointed.scene.cuesmith, pointed.target.box
        cue = project.cues[box.outline.cue_index]
        section = box.section_at(pointed.screen.band.viewport, pointed.x) + 1
        if not box.outline.is_active or (box.outline.music and cue.score.active_section != section):
            project.active_cue_index, cue.score.active_section = box.outline.cue_index, section
            edited("Pick Cue")
        if event.value == "DOUBLE_CLICK" and cue.source == "SCORE":
            context.workspace.cuesmith.show_chooser = True
            context.area.tag_redraw()
        return {"FINISHED"}
