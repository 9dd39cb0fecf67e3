"""The part of the Motifs panel for a motif that is written in TPL."""

from typing import Any

import bpy

from .mistake import draw_mistake


def draw_tpl_motif(layout: bpy.types.UILayout, context: bpy.types.Context, motif: Any) -> None:
    """The motif's script and sound, and any mistake in them."""
    from ...addon.host.tpl.mistakes import motif_mistake

    row = layout.row(align=True)
    row.prop(motif, "script")
    if motif.script is None:
        button = row.operator("cuesmith.script_add", text="", icon="ADD")
        button.example, button.use = "motifs", "MOTIF"
    else:
        row.operator("cuesmith.script_show", text="", icon="GREASEPENCIL").script = motif.script.name
    layout.prop(motif, "call", placeholder="The script's last")
    if (motif.script or motif.call) and (message := motif_mistake(motif.id_data, motif)):
        draw_mistake(layout, context, motif.id_data, message)
