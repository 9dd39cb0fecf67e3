"""The Motifs panel."""

from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host.motifs import active_motif, built_motif, check_motif_name
from ...addon.host.properties.motif import MOTIF_KINDS
from ..base import ScenePanel, draw_audition, draw_text
from ..mixing.loop import draw_add_loop, draw_loop
from ..overlay.switches import draw_switch
from ..tpl.mistake import draw_mistake
from .fields import draw_fields

_KIND_ICONS = {kind[0]: kind[3] for kind in MOTIF_KINDS}


class CUESMITH_UL_motifs(bpy.types.UIList):
    def draw_item(
        self,
        context: bpy.types.Context,
        layout: bpy.types.UILayout,
        data: Any,
        motif: Any,
        icon: int,
        active_data: Any,
        active_property: str,
    ) -> None:
        layout.prop(motif, "name", text="", emboss=False, icon=_KIND_ICONS[motif.kind])


class CUESMITH_PT_motifs(ScenePanel):
    bl_label = "Motifs"
    bl_order = 50

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        layout, project = self.layout, scene.cuesmith
        if not project.motifs:
            draw_text(layout, context, "A motif is a few bars that a cue repeats and arranges.")
            layout.operator("cuesmith.motif_add", icon="ADD")
            draw_add_loop(layout)
            return
        row = layout.row()
        row.template_list("CUESMITH_UL_motifs", "", project, "motifs", project, "active_motif_index", rows=4)
        buttons = row.column(align=True)
        buttons.operator("cuesmith.motif_add", text="", icon="ADD")
        buttons.operator("cuesmith.motif_remove", text="", icon="REMOVE")
        buttons.operator("cuesmith.motif_copy", text="", icon="DUPLICATE")
        buttons.separator()
        draw_audition(buttons, "cuesmith.motif_audition", text="")
        draw_add_loop(layout)
        motif = active_motif(scene)
        if motif is None:
            return
        layout.prop(motif, "kind")
        summary, error = _summary(scene, motif)
        is_error_shown = False
        if motif.kind != "LOOP":
            _draw_roll_switch(layout, context)
        if motif.kind == "NOTES":
            layout.prop(motif, "instrument")
            is_error_shown = draw_fields(layout, context, motif, error)
            row = layout.row(align=True)
            row.operator_menu_enum("cuesmith.voice_add", "instrument", icon="ADD")
            row.popover("CUESMITH_PT_motif_text", text="", icon="FULLSCREEN_ENTER")
        elif motif.kind == "TPL":
            from ..tpl.motif import draw_tpl_motif

            draw_tpl_motif(layout, context, motif)
        else:
            draw_loop(layout, context, motif)
        if error is None:
            draw_text(layout, context, summary)
        elif not is_error_shown:
            draw_mistake(layout, context, scene, str(error))


def _draw_roll_switch(layout: bpy.types.UILayout, context: bpy.types.Context) -> None:
    view, row = context.workspace.cuesmith, layout.row(align=True)
    draw_switch(row, context, "show_piano_roll", "Piano Roll", "SNAP_GRID")
    if view.show_piano_roll:
        row.use_property_split = False
        icon = "MUTE_IPO_ON" if view.use_piano_roll_sound else "MUTE_IPO_OFF"
        row.prop(view, "use_piano_roll_sound", text="", icon=icon, toggle=True)


def _summary(scene: bpy.types.Scene, motif: Any) -> tuple[str, CuesmithError | None]:
    try:
        check_motif_name(motif.name)
        if scene.cuesmith.motifs[motif.name] != motif:
            raise CuesmithError(f"Another motif is called '{motif.name}'. Rename one of them.")
        built = built_motif(scene, motif)
    except CuesmithError as error:
        return "", error
    voices = ", ".join(dict.fromkeys(note.voice for note in built.notes)) or "silent"
    return f"{float(built.length_beats):g} beats in {built.metre.count}/{built.metre.unit}: {voices}", None
