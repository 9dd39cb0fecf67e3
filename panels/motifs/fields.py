"""The notes of a motif as a field for each line, with any mistake under its own field."""

from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError, TextError
from ...addon.host.properties.motif_fields import FIELD_COUNT
from ..base import draw_error, draw_text


def draw_fields(
    layout: bpy.types.UILayout, context: bpy.types.Context, motif: Any, error: CuesmithError | None
) -> bool:
    """Returns whether the error was shown."""
    from ...addon.engine.score.notation_fields import field_of, split_fields

    fields = split_fields(motif.text)
    faulty, column = field_of(motif.text, error) if isinstance(error, TextError) else (-1, 0)
    has_headings = len(fields) > 1 or any(field.heading for field in fields)
    for index in range(min(max(len(fields), 1), FIELD_COUNT)):
        line = layout.column(align=True)
        line.use_property_split, line.alert = False, index == faulty
        if has_headings and not fields[index].is_setting:
            line.prop(motif, f"heading_{index}", text="", icon="SPEAKER", placeholder="voice (instrument)")
        line.prop(motif, f"notes_{index}", text="", placeholder="C4:q E4:e r:e G4:h")
        if index == faulty and isinstance(error, TextError):
            draw_error(layout, context, f"At column {column}: {error.reason}")
    if len(fields) > FIELD_COUNT:
        draw_text(layout, context, f"All {len(fields)} lines, with ; between them:")
        layout.prop(motif, "text", text="")
    return 0 <= faulty < FIELD_COUNT
