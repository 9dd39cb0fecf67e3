"""The notes of a motif as a field for each line, with any mistake under its own field."""

from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError, TextError
from ...addon.host.motifs import active_motif, built_motif
from ...addon.host.properties.motif_fields import FIELD_COUNT
from ..base import ScenePanel, draw_error, draw_text


def draw_fields(
    layout: bpy.types.UILayout,
    context: bpy.types.Context,
    motif: Any,
    error: CuesmithError | None,
    *,
    is_wide: bool = False,
) -> bool:
    """Returns whether the error was shown."""
    from ...addon.engine.score.notation_fields import field_of, split_fields

    fields = split_fields(motif.text)
    faulty, column = field_of(motif.text, error) if isinstance(error, TextError) else (-1, 0)
    has_headings = len(fields) > 1 or any(field.heading for field in fields)
    for index in range(min(max(len(fields), 1), FIELD_COUNT)):
        has_heading = has_headings and not fields[index].is_setting
        line = layout.split(factor=0.14, align=True) if is_wide and has_heading else layout.column(align=True)
        line.use_property_split, line.alert = False, index == faulty
        if has_heading:
            line.prop(motif, f"heading_{index}", text="", icon="SPEAKER", placeholder="voice (instrument)")
        line.prop(motif, f"notes_{index}", text="", placeholder="C4:q E4:e r:e G4:h")
        if index == faulty and isinstance(error, TextError):
            draw_error(layout, context, f"At column {column}: {error.reason}")
    if len(fields) > FIELD_COUNT:
        draw_text(layout, context, f"All {len(fields)} lines, with ; between them:")
        layout.prop(motif, "text", text="")
    return 0 <= faulty < FIELD_COUNT


class CUESMITH_PT_motif_text(ScenePanel):
    """Read and edit the active motif's lines in wide fields"""

    bl_label = "Motif Text"
    bl_region_type = "HEADER"
    bl_category = ""
    bl_ui_units_x = 60

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        motif, mistake = active_motif(scene), None
        if motif is None or motif.kind != "NOTES":
            return
        try:
            built_motif(scene, motif)
        except CuesmithError as error:
            mistake = error
        self.layout.label(text=motif.name, translate=False)
        draw_fields(self.layout, context, motif, mistake, is_wide=True)
