"""The Tapestry panel of a cue, and the Ambience panel with the button that fills gaps."""

from typing import Any

import bpy

from ...addon.host.items import active_item
from ..base import CuePanel, ScenePanel, draw_audition, draw_text
from .templates import draw_blocked_scripts


class CUESMITH_PT_ambience(ScenePanel):
    bl_label = "Ambience"
    bl_order = 56

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        if not bpy.ops.cuesmith.gaps_fill.poll():
            draw_text(self.layout, context, "Select location sound, on one side of a gap or on both.")
        row = self.layout.row(align=True)
        row.operator("cuesmith.gaps_fill", text="Fill Gap", icon="RNDCURVE")
        row.menu("CUESMITH_MT_gaps_fill", text="", icon="DOWNARROW_HLT")


class CUESMITH_PT_tapestry(CuePanel):
    bl_label = "Tapestry"
    bl_order = 20
    sources = ("TAPESTRY",)

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout, tapestry = self.layout, cue.tapestry
        if not scene.cuesmith.templates.entries:
            draw_text(layout, context, "A tapestry plays templates. Make some in the Analysis panel.")
        if not tapestry.layers:
            layout.menu("CUESMITH_MT_layer_add", icon="ADD")
            return
        draw_blocked_scripts(layout, context, scene)
        row = layout.row()
        row.template_list(
            "CUESMITH_UL_layers", "", tapestry, "layers", tapestry, "active_layer_index", rows=3
        )
        buttons = row.column(align=True)
        buttons.menu("CUESMITH_MT_layer_add", text="", icon="ADD")
        buttons.operator("cuesmith.layer_remove", text="", icon="REMOVE")
        if (layer := active_item(tapestry.layers, tapestry.active_layer_index)) is not None:
            column = layout.column()
            column.use_property_decorate = True
            for name in (
                "template",
                "placement",
                *(("hit_prefix",) if layer.placement == "HITS" else ()),
                "level_db",
                "fade",
            ):
                column.prop(layer, name)
            if layer.placement == "HITS" and not cue.hits:
                draw_text(
                    layout, context, "The cue has no hits yet. Add some in the Hits panel.", icon="INFO"
                )
        draw_audition(layout, "cuesmith.tapestry_audition", text="Play Live")
