"""The Score This Cut panel."""

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host.cues import active_cue
from ...addon.host.status import LOST
from ...addon.host.status_cache import cue_status
from ..base import ScenePanel, draw_audition, draw_error, draw_text


class CUESMITH_PT_score_cut(ScenePanel):
    bl_label = "Score This Cut"
    bl_order = 0

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        from ...addon.host.packs.library import find_entry
        from ...addon.host.packs.spans import describe_selection

        layout, settings = self.layout, scene.cuesmith.scoring
        row = layout.row(align=True)
        row.menu("CUESMITH_MT_packs", text=settings.pack or "Choose a Pack", translate=False)
        draw_audition(row, "cuesmith.pack_audition", text="")
        try:
            entry = find_entry(settings.pack)
            if entry.problem:
                raise CuesmithError(entry.problem)
            if entry.header.about:
                draw_text(layout, context, entry.header.about)
        except CuesmithError as error:
            draw_error(layout, context, error)
        layout.prop(settings, "key")
        column = layout.column(heading="Hit", align=True)
        for name in ("use_cuts", "use_markers", "use_shots"):
            column.prop(settings, name)
        row = layout.row()
        row.scale_y = 1.6
        row.operator("cuesmith.cut_score", icon="FILE_SOUND")
        draw_text(layout, context, describe_selection(scene), icon="TIME")
        _draw_reassurance(layout, context, scene)


def _draw_reassurance(layout: bpy.types.UILayout, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
    """The Cues panel reports a lost hit as an error, which for a pack's cue it need not be."""
    from ...addon.host.packs.arranging import outgrown_record

    cue = active_cue(scene)
    if cue and cue_status(scene, cue).state == LOST and outgrown_record(scene, cue):
        draw_text(layout, context, "A shot is gone. Update Cues arranges the music anew.", icon="INFO")
