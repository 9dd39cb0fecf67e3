"""MIDI in, and cues out."""

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host.exchange.timecode import frame_to_timecode
from ..base import ScenePanel, draw_error, draw_text


class CUESMITH_PT_exchange(ScenePanel):
    bl_label = "Import and Export"
    bl_options = {"DEFAULT_CLOSED"}
    bl_order = 70

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        layout, settings = self.layout, scene.cuesmith.exchange
        layout.operator("cuesmith.midi_import", text="Import MIDI…", icon="IMPORT")
        if not scene.cuesmith.cues:
            draw_text(layout, context, "Add a cue, or import one, to have something to export.", icon="INFO")
            return
        layout.separator()
        layout.column(align=True).prop(settings, "kinds")
        if "CLICK" in settings.kinds:
            layout.prop(settings, "count_in_bars")
        column = layout.column(align=True)
        column.operator("cuesmith.cue_export", text="Export Cue…", icon="EXPORT").all_cues = False
        column.operator("cuesmith.cue_export", text="Export All Cues…", icon="EXPORT").all_cues = True
        column.operator("cuesmith.cue_sheet_export", text="Export Cue Sheet…", icon="SPREADSHEET")


class CUESMITH_PT_timecode(ScenePanel):
    bl_label = "Timecode"
    bl_parent_id = "CUESMITH_PT_exchange"

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        layout, settings = self.layout, scene.cuesmith.exchange
        layout.prop(settings, "start_timecode")
        layout.prop(settings, "timecode_count")
        try:
            draw_text(
                layout, context, f"Playhead: {frame_to_timecode(scene, scene.frame_current)}", icon="TIME"
            )
        except CuesmithError as error:
            draw_error(layout, context, error)
