"""The settings of an audio loop, inside the Motifs panel."""

from typing import Any

import bpy


def draw_loop(layout: bpy.types.UILayout, context: bpy.types.Context, motif: Any) -> None:
    row = layout.row(align=True)
    row.prop(motif, "sound", text="")
    row.operator("cuesmith.loop_add", text="", icon="FILEBROWSER").replace = True
    layout.prop(motif, "loop_beats")
    part = layout.column(align=True)
    part.prop(motif, "loop_start_seconds", text="Start (s)")
    part.prop(motif, "loop_seconds", text="Length (s)")
    layout.prop(motif, "loop_follows_tempo")


def draw_add_loop(layout: bpy.types.UILayout) -> None:
    row = layout.row(align=True)
    row.operator("cuesmith.loop_add", text="Add Audio", icon="FILE_SOUND")
    row.operator("cuesmith.loop_from_strip", text="From Strips", icon="SEQUENCE")
