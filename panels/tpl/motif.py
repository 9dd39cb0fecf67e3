"""The part of the Motifs panel for a motif that is written in TPL."""

from typing import Any

import bpy


def draw_tpl_motif(layout: bpy.types.UILayout, context: bpy.types.Context, motif: Any) -> None:
    row = layout.row(align=True)
    row.prop(motif, "script")
    if motif.script is None:
        button = row.operator("cuesmith.script_add", text="", icon="ADD")
        button.example, button.use = "motifs", "MOTIF"
    else:
        row.operator("cuesmith.script_show", text="", icon="GREASEPENCIL").script = motif.script.name
    layout.prop(motif, "call", placeholder="mel(D4)")
    layout.prop(motif, "instrument")
