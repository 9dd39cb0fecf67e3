"""The sonograph's own panel: presets, the filtered image, and how the picture is read."""

from typing import Any

import bpy

from ...addon.host.sonograph.preview import preview_of
from ...addon.host.status_cache import cue_status
from ..base import CuePanel, draw_error, draw_text
from ..canvas import ui_scale
from .parts import draw_group, draw_layer

_ROW_PIXELS = 20
_MARGIN_PIXELS = 50
_MAX_PREVIEW_ROWS = 20


class CUESMITH_MT_sonograph(bpy.types.Menu):
    """More things to do with the sonograph"""

    bl_label = "Sonograph"

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.operator("cuesmith.sonograph_export", text="Export Image…", icon="EXPORT")
        self.layout.operator("cuesmith.sonograph_reread", icon="FILE_REFRESH")


class CUESMITH_PT_sonograph(CuePanel):
    bl_label = "Sonograph"
    bl_order = 20
    sources = ("SONOGRAPH",)

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout, sonograph = self.layout, cue.sonograph
        row = layout.row(align=True)
        row.operator_menu_enum("cuesmith.sonograph_preset", "preset", text="Presets", icon="PRESET")
        row.menu("CUESMITH_MT_sonograph", text="", icon="DOWNARROW_HLT")
        # The cue list shows why a cue has no job.
        if job := cue_status(scene, cue).job:
            self._draw_preview(context, cue, job)
        layout.prop(sonograph, "method")
        if sonograph.method == "IMAGE":
            draw_layer(layout, sonograph, "picture", "Picture")
            return
        if sonograph.method == "CHAIN":
            draw_group(layout, sonograph, "interval_seconds", "follow_cuts")
        elif sonograph.method == "SUMMARY":
            draw_group(layout, sonograph, "top_scans", "bottom_scans_per_second")
        layout.prop(sonograph, "top_channel")

    def _draw_preview(self, context: bpy.types.Context, cue: Any, job: dict[str, Any]) -> None:
        layout = self.layout
        preview, is_current = preview_of(cue, job)
        if preview is not None and preview.icon_id:
            width_pixels = (context.region.width if context.region else 300) / ui_scale() - _MARGIN_PIXELS
            column = layout.column()
            column.active = is_current
            column.template_icon(preview.icon_id, scale=min(width_pixels / _ROW_PIXELS, _MAX_PREVIEW_ROWS))
            if preview.is_silent and is_current:
                draw_text(layout, context, "Nothing sounds: the filtered image is black.", icon="INFO")
        elif preview is None or not is_current:
            layout.label(text="Reading the picture…", icon="TIME")
        elif preview.needs_render:
            draw_text(layout, context, preview.problem, icon="INFO")
            layout.operator("cuesmith.sonograph_preview", icon="RENDER_STILL")
        else:
            draw_error(layout, context, preview.problem)
